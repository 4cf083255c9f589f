#include "converged/collocation/tip_stress.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace czsweep::converged {
namespace {

/// A sample of the quantity to extrapolate, then of each term that is to be removed from it.
using Sample = std::vector<double>;

/// Richardson's elimination for terms of any form. There is one sample more than there are terms.
double eliminate_terms(std::vector<Sample> samples) {
    for (std::size_t term = samples.size() - 1; term > 0; --term) {
        for (std::size_t i = 0; i < term; ++i) {
            const double share = samples[i][term] / (samples[i][term] - samples[i + 1][term]);
            for (std::size_t j = 0; j < term; ++j) {
                samples[i][j] += share * (samples[i + 1][j] - samples[i][j]);
            }
        }
    }
    return samples[0][0];
}

// Near the tip f is a series in the distance and in its power mu = 1/2 - gamma, and the end of the
// mesh adds a term in the power mu - 1. The series converges ever more slowly as mu nears 0, but
// in f^((beta + 1)/2) the multiples of mu then vanish, so that is what to extrapolate.
double log_f_at_tip(const Zone& zone, const Scheme& scheme) {
    const double mu = 0.5 - scheme.gamma;
    const double power = (scheme.parameters.beta + 1) / 2;
    std::vector<double> exponents = {mu, mu - 1, 1};
    if (mu > 0.1) {
        exponents.push_back(2 * mu);
    }
    const std::span<const double> log_f = zone.log_f();
    std::vector<Sample> samples;
    const double spacing = std::pow(scheme.resolution.tip_depth, -0.14);
    double next = zone.tail() * spacing;
    for (std::size_t i = 0; i < zone.own().size(); ++i) {
        const double distance = zone.points().distance[i];
        if (distance >= next && samples.size() <= exponents.size()) {
            Sample& sample = samples.emplace_back(1, std::exp(power * (log_f[i] - log_f[0])));
            for (const double exponent : exponents) {
                sample.push_back(std::pow(distance / zone.tail(), exponent));
            }
            next *= spacing;
        }
    }
    // The stress rises towards the tip, which also serves a step too short to give samples.
    const double ratio = samples.empty() ? 1 : eliminate_terms(samples);
    return log_f[0] + std::log(ratio > 0.5 ? ratio : 1) / power;
}

}  // namespace

void fit_tip_stress(Step& step, const Collocation& equations, const Scheme& scheme) {
    if (scheme.gamma >= 0.5) {
        return;
    }
    std::array<double, max_terms> values{};
    for (std::size_t node = 0; node < equations.nodes().size(); ++node) {
        const Zone& zone = equations.zone(node);
        values[node] = log_f_at_tip(zone, scheme) + std::log1p(step.tip(zone.y())) / 2;
    }
    step.log_tip_stress = equations.nodes().fit(values);
}

}  // namespace czsweep::converged

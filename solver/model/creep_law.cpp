#include "model/creep_law.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "kernels/elementwise.hpp"
#include "supervision.hpp"

namespace czsweep::model {
namespace {

/// A theta of more than so many lives acts like any other, and would only make t / theta underflow.
constexpr double longest_theta = 1e16;
/// The kernels floor an exponential at 1e-304, and that must not add up to any creep.
constexpr double greatest_strength = 1e280;
/// Newton's method may try times up to so many powers of e beyond the life.
constexpr double trial_time_margin = 5;

std::vector<CreepTerm> terms_of(const Parameters& parameters, double life) {
    const double longest = longest_theta * life;
    if (parameters.creep_terms.empty()) {
        const double theta = std::min(parameters.theta, longest);
        return {{parameters.m * theta, theta}};
    }
    std::vector<CreepTerm> terms;
    for (const CreepTerm& term : parameters.creep_terms) {
        if (term.strength > 0) {
            terms.push_back(term.theta < longest
                                ? term
                                : CreepTerm{term.strength / term.theta * longest, longest});
        }
    }
    return terms;
}

}  // namespace

CreepLaw::CreepLaw(const Parameters& parameters, double life) {
    if (parameters.material == Material::elastic) {
        return;
    }
    if (parameters.creep_exponent) {
        strength_ = 1;
        exponent_ = *parameters.creep_exponent;
        log_theta_ = std::log(parameters.creep_theta);
    } else {
        const std::vector<CreepTerm> terms = terms_of(parameters, life);
        for (const CreepTerm& term : terms) {
            strength_ += term.strength;
        }
        if (terms.size() == 1) {
            log_theta_ = std::log(terms.front().theta);
        } else if (terms.size() > 1) {
            series_ = std::make_shared<CreepSeries>(terms, std::log(life) + trial_time_margin);
        }
    }
    if (strength_ > greatest_strength || creep(std::log(life)) > greatest_strength) {
        throw RunFailure("the creep is too strong for double precision");
    }
}

double CreepLaw::creep(double log_time) const {
    double value = 0;
    double slope = 0;
    evaluate({&log_time, 1}, {&value, 1}, {&slope, 1});
    return value;
}

void CreepLaw::evaluate(std::span<const double> log_times, std::span<double> values,
                        std::span<double> slopes) const {
    if (series_) {
        series_->evaluate(log_times, values, slopes);
        return;
    }
    if (exponent_ > 0) {
        std::ranges::transform(log_times, values.begin(), [&](double log_time) {
            return exponent_ * (log_time - log_theta_);
        });
        kernels::apply_exp(values);
        std::ranges::transform(values, slopes.begin(),
                               [&](double value) { return exponent_ * value; });
        return;
    }
    // The outputs hold exp(-t / theta) - 1 and t / theta first.
    std::transform(log_times.begin(), log_times.end(), slopes.begin(),
                   [&](double log_time) { return log_time - log_theta_; });
    kernels::apply_exp(slopes);
    std::transform(slopes.begin(), slopes.end(), values.begin(), std::negate<>());
    kernels::apply_expm1(values);
    for (std::size_t i = 0; i < values.size(); ++i) {
        slopes[i] *= strength_ * (1 + values[i]);
        values[i] *= -strength_;
    }
}

}  // namespace czsweep::model

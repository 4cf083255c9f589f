#include "converged/collocation/tip_stress.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "kernels/matrix_product.hpp"
#include "numerics/lu.hpp"

namespace czsweep::converged {
namespace {

/// Terms whose exponents differ by less than this cannot be told apart.
constexpr double least_distinct_exponent = 0.1;
/// The fit takes the points between these powers of the meshes' depth, in units of the tail. Nearer
/// ones feel the end of the mesh, and further ones need more terms.
constexpr double nearest_power = 0.05;
constexpr double furthest_power = 0.9;

// Near the tip sigma is a series in the distance and in its power mu = 1/2 - gamma, and the end of
// the mesh adds a term in the power mu - 1. The series converges ever more slowly as mu nears 0,
// but in sigma^((beta + 1)/2) the multiples of mu then vanish, so that is what to extrapolate. The
// error of the stress table oscillates about 0, so a fit by least squares averages it out.
double log_stress_at_tip(const Zone& zone, const Scheme& scheme) {
    const double mu = 0.5 - scheme.damage.gamma;
    const double power = (scheme.damage.beta + 1) / 2;
    std::vector<double> exponents = {0, mu, mu - 1, 1};
    if (mu > least_distinct_exponent) {
        exponents.push_back(2 * mu);
    }
    const std::size_t terms = exponents.size();
    const std::span<const double> log_stress = zone.log_stresses();
    const double log_depth = -std::log(scheme.resolution.tip_depth);
    const double middle = (nearest_power + furthest_power) / 2 * log_depth;

    std::array<double, max_terms * max_terms> entries{};
    const kernels::Matrix normal{entries.data(), terms, terms};
    Polynomial sums{};
    std::size_t samples = 0;
    for (std::size_t i = 0; i < zone.own().size(); ++i) {
        const double log_distance = std::log(zone.points().distance[i] / zone.tail());
        // From -1 to 1 over the range. The weight fades out towards both ends.
        const double place = (log_distance - middle) / (furthest_power * log_depth - middle);
        if (std::abs(place) >= 1) {
            continue;
        }
        const double weight =
            std::pow(1 - place * place, 2) * zone.own().mesh().du[i] / zone.own().mesh().u[i];
        Polynomial basis{};
        for (std::size_t j = 0; j < terms; ++j) {
            basis[j] = std::exp(exponents[j] * (log_distance - middle));
        }
        for (std::size_t j = 0; j < terms; ++j) {
            for (std::size_t k = 0; k < terms; ++k) {
                normal(j, k) += weight * basis[j] * basis[k];
            }
        }
        add_scaled(sums, weight * std::exp(power * (log_stress[i] - log_stress[0])), basis);
        ++samples;
    }
    if (samples >= terms) {
        numerics::solve_lu(normal, numerics::factor_lu(normal), std::span(sums).first(terms));
    }
    // The stress rises towards the tip, which also serves a step too short to give samples.
    return log_stress[0] + std::log(samples >= terms && sums[0] > 0.5 ? sums[0] : 1) / power;
}

}  // namespace

void fit_tip_stress(Step& step, const Collocation& equations, const Scheme& scheme) {
    if (scheme.damage.gamma >= 0.5) {
        return;
    }
    std::array<double, max_terms> values{};
    for (std::size_t node = 0; node < equations.nodes().size(); ++node) {
        const Zone& zone = equations.zone(node);
        values[node] = log_stress_at_tip(zone, scheme) + zone.log_load();
    }
    step.log_tip_stress = equations.nodes().fit(values);
}

}  // namespace czsweep::converged

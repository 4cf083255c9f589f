// The shape has a term (1 - rho) ln(1 - rho) at the crack's tip, whose strength is known. The rest
// is a series in x, where rho = 1 - ((1 - x) / 2)^2.
#include "converged/equations/opening_shape.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "kernels/elementwise.hpp"
#include "kernels/opening_sums.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {
namespace {

/// Of the accuracy; see `rounded_gap`.
constexpr double rounding_share = 0.1;
/// This over the fourth power of the number of terms is 1 - rho at about the second node.
constexpr double chord_factor = 64;

/// 1 - rho for the logarithm, with the infinite slope at 1 rounded off. Interpolation can put rho a
/// little past 1.
double rounded_gap(double rho, const Scheme& scheme) {
    return std::abs(1 - rho) + rounding_share * scheme.resolution.accuracy;
}

}  // namespace

OpeningShape fit_opening_shape(std::span<const Profile> profiles, const Rule& nodes,
                               const Scheme& scheme) {
    const std::size_t degree = scheme.resolution.opening_nodes;
    const auto halved_at_ends = [&](std::size_t i) { return i == 0 || i == degree ? 0.5 : 1.0; };
    OpeningShape shape{std::vector<Polynomial>(degree + 1)};
    Polynomial at_crack{};
    Polynomial log_ratios{};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const Profile& profile = profiles[node];
        at_crack[node] = profile.crack_opening();
        log_ratios[node] = profile.tips().log_ratio();
        add_scaled(shape.edge,
                   profile.edge_stress() * std::sqrt(profile.tips().a_squared()) *
                       log_ratios[node] / (std::numbers::pi * at_crack[node]),
                   nodes.basis[node]);
    }
    // Chebyshev's extreme points; the last is the zone's tip, where the opening is 0.
    for (std::size_t j = 0; j < degree; ++j) {
        const double x =
            std::cos(std::numbers::pi * static_cast<double>(j) / static_cast<double>(degree));
        const double gap = (1 - x) * (1 - x) / 4;
        Polynomial over_xi{};
        add_scaled(over_xi, -gap * std::log(rounded_gap(1 - gap, scheme)), shape.edge);
        for (std::size_t node = 0; node < nodes.size(); ++node) {
            const Tips& tips = profiles[node].tips();
            const double from_crack =
                tips.a_squared() * std::expm1(log_ratios[node] * gap * (2 - gap));
            const double opening =
                j == 0
                    ? 1
                    : profiles[node].opening(from_crack, tips.span - from_crack) / at_crack[node];
            add_scaled(over_xi, opening, nodes.basis[node]);
        }
        // T_n(x) by its recurrence, from T_-1 = x.
        const double weight = 2 * halved_at_ends(j) / static_cast<double>(degree);
        double before = x;
        double now = 1;
        for (std::size_t n = 0; n <= degree; ++n) {
            add_scaled(shape.series[n], weight * halved_at_ends(n) * now, over_xi);
            before = std::exchange(now, 2 * x * now - before);
        }
    }
    return shape;
}

void evaluate_shape(const OpeningShape& shape, std::span<const double> xi,
                    std::span<const double> rho, const Scheme& scheme, std::span<double> values,
                    std::span<double> slopes) {
    // Between its last nodes the series' error has an infinite slope in rho, so a chord serves.
    const auto terms = static_cast<double>(shape.series.size());
    const double chord = chord_factor / (terms * terms * terms * terms);
    numerics::Slab slab(2 * rho.size());
    const std::span<double> x = slab.take(rho.size());
    const std::span<double> log_gap = slab.take(rho.size());
    for (std::size_t i = 0; i < rho.size(); ++i) {
        x[i] = 1 - 2 * std::sqrt(std::max(1 - rho[i], chord));
        log_gap[i] = rounded_gap(rho[i], scheme);
    }
    kernels::chebyshev_series(shape.series, xi, x, values, slopes);
    kernels::apply_log(log_gap);
    for (std::size_t i = 0; i < rho.size(); ++i) {
        const double gap = 1 - rho[i];
        if (gap < chord) {
            slopes[i] = (1 - values[i]) / chord;
            values[i] = 1 - slopes[i] * gap;
        } else {
            slopes[i] *= 2 / (1 - x[i]);
        }
        const double strength = evaluate(shape.edge, xi[i]);
        values[i] += strength * gap * log_gap[i];
        slopes[i] -= strength * (log_gap[i] + std::abs(gap) / rounded_gap(rho[i], scheme));
    }
}

}  // namespace czsweep::converged

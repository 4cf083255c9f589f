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

/// 1 - rho for the logarithm, with the infinite slope at 1 rounded off. Interpolation can put rho a
/// little past 1.
double rounded_gap(double rho, const Scheme& scheme) {
    return std::abs(1 - rho) + scheme.resolution.accuracy / 10;
}

}  // namespace

OpeningShape fit_opening_shape(std::span<const Profile> profiles, const Rule& nodes,
                               const Scheme& scheme) {
    const std::size_t degree = scheme.resolution.opening_nodes;
    const auto halved_at_ends = [&](std::size_t i) { return i == 0 || i == degree ? 0.5 : 1.0; };
    OpeningShape shape{std::vector<Polynomial>(degree + 1)};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        add_scaled(shape.edge, profiles[node].edge_force(), nodes.basis[node]);
    }
    // Chebyshev's extreme points; the last is the zone's tip, where the opening is 0.
    for (std::size_t j = 0; j < degree; ++j) {
        const double x =
            std::cos(std::numbers::pi * static_cast<double>(j) / static_cast<double>(degree));
        const double rho = 1 - (1 - x) * (1 - x) / 4;
        Polynomial over_xi{};
        add_scaled(over_xi, -(1 - rho) * std::log(rounded_gap(rho, scheme)), shape.edge);
        for (std::size_t node = 0; node < nodes.size(); ++node) {
            const double span = profiles[node].span();
            add_scaled(over_xi, profiles[node].opening(span * rho * rho) / std::sqrt(span),
                       nodes.basis[node]);
        }
        if (j == 0) {
            shape.series_at_crack = over_xi;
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
    const double chord = 64 / (terms * terms * terms * terms);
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
            const double at_crack = evaluate(shape.series_at_crack, xi[i]);
            slopes[i] = (at_crack - values[i]) / chord;
            values[i] = at_crack - slopes[i] * gap;
        } else {
            slopes[i] *= 2 / (1 - x[i]);
        }
        const double strength = evaluate(shape.edge, xi[i]);
        values[i] += strength * gap * log_gap[i];
        slopes[i] -= strength * (log_gap[i] + std::abs(gap) / rounded_gap(rho[i], scheme));
    }
}

}  // namespace czsweep::converged

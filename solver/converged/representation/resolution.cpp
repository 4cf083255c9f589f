// The sizes are balanced, on random points of the range, so that a pass errs by less than half of
// its accuracy in nine runs of ten. Each is the cheapest value at which its own part of the error
// does not stand out. "Digits" are -log10(accuracy).
#include "converged/representation/resolution.hpp"

#include <algorithm>
#include <cmath>

#include "converged/representation/polynomial.hpp"

namespace czsweep::converged {
namespace {

/// A number of nodes, as a straight line in the digits. With fewer than four, a polynomial's last
/// terms say nothing of its error.
struct NodeCount {
    double base;
    double per_digit;

    [[nodiscard]] std::size_t operator()(double digits) const {
        return std::clamp<std::size_t>(std::lround(base + per_digit * digits), 4, max_terms);
    }
};
/// More nodes in a step give longer steps, each of which costs about their square.
constexpr NodeCount step_nodes{1.5, 0.7};
constexpr NodeCount gauss_nodes{1.5, 1};
/// The linear systems cost the cube of this count.
constexpr NodeCount table_nodes{1, 1};
constexpr double opening_nodes_per_digit = 3.5;

/// The end of a step is far more exact than its inside, so its last term may be this power of the
/// accuracy.
constexpr double step_error_power = 0.6;

/// Widths in ln(distance). Wider panels are fewer, and less exact.
constexpr double usual_panel_width = 3.7;
constexpr double usual_table_width = 6.2;
/// From so many digits on the polynomials run out of terms, so panels and steps shrink instead:
/// with this power of the digits, and by these factors for each further one.
constexpr double full_digits = 6;
constexpr double panel_width_power = 1.5;
constexpr double table_width_per_digit = 0.8;
constexpr double stride_per_digit = 0.7;

// These multiply the accuracy, or the root of it that the error's order calls for.
constexpr double tip_depth = 0.02;     ///< Each factor of e costs a sixth of a panel in every mesh.
constexpr double starting_share = 15;  ///< A smaller one costs steps before and after each jump.
constexpr double anchor_reach = 12;    ///< A smaller one costs damage integrals.
constexpr double taylor_reach = 1.5;   ///< A smaller one costs sums over poles.
/// A starting step crosses as little as the accuracy over b, and the power law must stay well
/// inside that.
constexpr double tip_depth_times_b = 0.06;

/// A time varies like the power b of a stress, so below this b the stress needs fewer digits, by
/// the second of these at most. Below the third, gamma makes the times sensitive for any b.
constexpr double demanding_b = 16;
constexpr double most_digits_saved = 0.5;
constexpr double demanding_gamma = 0.15;
/// An error in the damage reaches the stress divided by beta, so below this beta the quadrature
/// needs more digits. Without them, step control would chase its noise.
constexpr double small_beta = 0.6;

}  // namespace

Resolution resolution_for(double accuracy, const model::DamageLaw& law) {
    const double digits = -std::log10(accuracy);
    const double stress_digits =
        law.gamma < demanding_gamma
            ? digits
            : digits - std::clamp(std::log10(demanding_b / law.b), 0.0, most_digits_saved);
    const double beyond = std::max(0.0, digits - full_digits);
    Resolution r{};
    r.accuracy = accuracy;
    r.step_nodes = step_nodes(digits);
    r.step_error = std::pow(accuracy, step_error_power);
    r.stride = std::pow(stride_per_digit, beyond);
    r.gauss_nodes = gauss_nodes(stress_digits + std::max(0.0, std::log10(small_beta / law.beta)));
    r.panel_width =
        usual_panel_width * std::pow(full_digits / (full_digits + beyond), panel_width_power);
    r.table_nodes = table_nodes(digits);
    r.table_width = usual_table_width * std::pow(table_width_per_digit, beyond);
    r.core = -2 * std::log(std::max(1.0, law.beta / 2));
    r.tip_depth = accuracy * std::min(tip_depth, tip_depth_times_b / (law.b * std::exp(r.core)));
    r.starting_share = starting_share * accuracy;
    r.opening_nodes = static_cast<std::size_t>(opening_nodes_per_digit * digits);
    r.anchor_reach = anchor_reach * std::pow(accuracy, 1.0 / anchor_nodes);
    r.taylor_reach = taylor_reach * std::cbrt(accuracy);
    return r;
}

}  // namespace czsweep::converged

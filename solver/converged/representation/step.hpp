/// The solution while the zone's tip crosses one interval.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "converged/representation/polynomial.hpp"
#include "converged/representation/scheme.hpp"
#include "converged/representation/stress_table.hpp"
#include "kernels/damage_sums.hpp"
#include "model/tips.hpp"

namespace czsweep::converged {

using model::Tips;

/// The zone's elastic opening over that at the crack's tip, as a function of
/// rho = sqrt(ln(c / x) / ln(c / a)) whose terms vary with xi.
struct OpeningShape {
    std::vector<Polynomial> series;  ///< Chebyshev's.
    Polynomial edge{};               ///< The strength of a logarithmic term that the series lacks.
};

/// A run has stages. It starts in stage 0, and each starting step begins another. Within a
/// stage the independent variable is y = ln(Z - origin) at the zone's tip. A step is an interval of
/// y, and holds the solution as polynomials in xi = (y - middle) / half.
struct Step {
    std::size_t stage = 0;
    double origin = 0;
    double middle = 0;
    double half = 0;
    double top = 0;  ///< y at its end: middle + half, unless an event has trimmed it.
    /// A stage's first step, its "starting step", has one collocation node.
    bool starts_stage = false;
    /// Whether it comes before the delay time.
    bool stationary = false;
    /// Whether the uncracked life is so near that damage is summed as a departure from that of the
    /// uniform state.
    bool near_uniform = false;
    /// Whether its openings hold creep. They do from the first step in which that matters.
    bool creeps = false;

    model::PathTime start{};  ///< The instant at which it starts.

    Polynomial log_rate{};     ///< ln(dt/dy).
    Polynomial kappa{};        ///< Places the crack's tip, as in `Tips`; unused while that stands.
    StressTable ahead;         ///< As a share of the load at the time.
    Polynomial table_kappa{};  ///< A straight line a little above kappa, and no unknown.

    // These follow from the unknowns above.
    Polynomial log_load{};                     ///< ln q.
    Polynomial log_uniform_damage{};           ///< Near the uniform state, unless q = 1.
    Polynomial log_elastic_opening{};          ///< At the crack's tip.
    Polynomial log_opening{};                  ///< The same with creep.
    std::optional<Polynomial> log_tip_stress;  ///< For gamma < 1/2.
    OpeningShape opening_shape;                ///< With creep only.

    [[nodiscard]] double bottom() const { return middle - half; }
    [[nodiscard]] double length() const { return top - bottom(); }
    [[nodiscard]] double xi(double y) const { return (y - middle) / half; }
    [[nodiscard]] double y(double xi) const { return middle + half * xi; }
    /// Z at the zone's tip.
    [[nodiscard]] double tip(double y) const { return origin + std::exp(y); }
    [[nodiscard]] double log_tip(double y) const { return stage == 0 ? y : std::log(tip(y)); }
    [[nodiscard]] Tips tips(double y) const;
    /// d(a^2) / d(c^2).
    [[nodiscard]] double crack_advance(double y) const;
    [[nodiscard]] double load(double y) const { return std::exp(evaluate(log_load, xi(y))); }
    [[nodiscard]] double span(double y) const { return tips(y).span; }
    [[nodiscard]] double log_span(double y) const { return std::log(span(y)); }
    [[nodiscard]] double log_end_rate() const { return evaluate(log_rate, xi(top)); }
    /// d ln(dt/dy) / dy.
    [[nodiscard]] double acceleration(double y) const { return slope(log_rate, xi(y)) / half; }

    /// The table's L, from exp(table_kappa) and c^2. It is the span that this kappa would give, and
    /// so tends to c^2 in a long zone, where psi then vanishes for the uniform state.
    [[nodiscard]] double table_scale(double exp_kappa, double c_squared) const {
        // The kappa of a stationary crack is ln Z plus ln c^2.
        return stationary ? exp_kappa * c_squared / (1 + exp_kappa)
                          : exp_kappa / (1 + exp_kappa / c_squared);
    }
    [[nodiscard]] double table_scale(double y) const {
        return table_scale(std::exp(evaluate(table_kappa, xi(y))), 1 + tip(y));
    }
    /// f / q at a distance ahead of the tip.
    [[nodiscard]] double f_ahead(double distance, double y, double p) const {
        const double scale = table_scale(y);
        const double v = -std::log1p(scale / distance);
        return std::exp(ahead.psi(v, xi(y), p)) / std::sqrt(distance + scale);
    }
    /// sigma at the zone's tip, which is infinite from gamma = 1/2 on.
    [[nodiscard]] double tip_stress(double y) const {
        return log_tip_stress ? std::exp(evaluate(*log_tip_stress, xi(y))) : HUGE_VAL;
    }
    /// The distance from the tip within which the table is a power law.
    [[nodiscard]] double tail_distance(double y) const {
        return table_scale(y) / std::expm1(-ahead.edges.back());
    }
    /// How far the stress departs from the uniform state, as a share of itself: about 1 in a short
    /// zone, and small in a long one. Errors in the stress count against this.
    [[nodiscard]] double departure(double y) const {
        return std::min(
            1.0, 2 * std::exp(evaluate(log_elastic_opening, xi(y)) - evaluate(log_load, xi(y))) /
                     std::sqrt(span(y)));
    }
};

[[nodiscard]] inline const Rule& collocation_nodes(const Step& step, const Scheme& scheme) {
    return step.starts_stage ? scheme.single : scheme.radau;
}

/// In y. A starting step after the first crosses 95 % of the way from its stage's origin.
inline constexpr double starting_length = 3;

/// A function of the share of its way that a tip of steady speed has come in such a step.
[[nodiscard]] Polynomial fit_over_way(const std::function<double(double)>& function);

/// That share itself.
[[nodiscard]] const Polynomial& steady_advance();

/// What goes from one value to another at a steady speed in such a step.
[[nodiscard]] Polynomial steady_path(double first, double last);

/// Whether the crack jumps between two steps that follow each other.
[[nodiscard]] bool starts_with_jump(const Step& step, const Step& before);

/// Gives the step a table of zeros that suits its span.
void lay_table(Step& step, const Scheme& scheme);

/// How to grade a mesh that runs back from y within the step.
[[nodiscard]] Grading grading_at(const Step& step, double y, const Scheme& scheme);

/// dt/du, going back from y by u.
[[nodiscard]] inline kernels::Exponential rate_behind(const Step& step, double y) {
    return {step.log_rate, step.xi(y), -1 / step.half};
}

/// The time from y - length to y.
[[nodiscard]] double time_behind(const Step& step, double y, double length, const Scheme& scheme);

/// The time from the step's start to y.
[[nodiscard]] inline double time_until(const Step& step, double y, const Scheme& scheme) {
    return time_behind(step, y, y - step.bottom(), scheme);
}

}  // namespace czsweep::converged

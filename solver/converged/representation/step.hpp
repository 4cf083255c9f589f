/// The solution while the zone's tip crosses one interval.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "converged/representation/polynomial.hpp"
#include "converged/representation/scheme.hpp"
#include "kernels/damage_sums.hpp"
#include "kernels/table_sums.hpp"

namespace czsweep::converged {

/// The stress ahead of the zone, at distance D from its tip, in the smooth form
///     psi = ln f + ln(D + L) / 2   over   v = ln(D / (D + L)),
/// where the scale L is near the span. It is a polynomial in v on each panel, and a power law
/// below the last.
struct StressTable {
    struct Place {
        std::size_t panel;  ///< `panels()` stands for the power law.
        double x;           ///< On the panel; 0 for the power law.
        double shift;       ///< What the power law adds to psi.
    };

    Polynomial log_scale{};        ///< ln L over xi; a straight line, and no unknown.
    std::vector<double> edges;     ///< Falling from v = 0.
    std::vector<double> per_half;  ///< 2 over each panel's width.
    std::size_t terms = 0;         ///< In xi.
    /// The polynomial in x that multiplies xi^k, at [panel * terms + k].
    std::vector<Polynomial> coefficients;

    [[nodiscard]] std::size_t panels() const { return edges.size() - 1; }

    [[nodiscard]] Place locate(double v, double p) const {
        std::size_t panel = 0;
        while (panel < panels() && v < edges[panel + 1]) {
            ++panel;
        }
        if (panel == panels()) {
            return {panel, 0, -p * (v - edges.back())};
        }
        return {panel, 1 - (edges[panel] - v) * per_half[panel], 0};
    }

    [[nodiscard]] double v(std::size_t panel, double x) const {
        return edges[panel] - (1 - x) / 2 * (edges[panel] - edges[panel + 1]);
    }

    /// psi over one panel at one instant.
    [[nodiscard]] Polynomial slice(std::size_t panel, double xi) const {
        Polynomial sum{};
        double power = 1;
        for (std::size_t k = 0; k < terms; ++k, power *= xi) {
            add_scaled(sum, power, coefficients[panel * terms + k]);
        }
        return sum;
    }

    [[nodiscard]] kernels::Table view(double p) const {
        return {coefficients, terms, edges, per_half, p};
    }

    /// psi at any v.
    [[nodiscard]] double psi(double v, double xi, double p) const {
        const Place place = locate(v, p);
        return evaluate(slice(place.panel, xi), place.x) + place.shift;
    }
};

/// The zone's elastic opening over S, as a function of rho = P / S whose terms vary with xi.
struct OpeningShape {
    std::vector<Polynomial> series;  ///< Chebyshev's.
    Polynomial series_at_crack{};    ///< Its sum at rho = 1.
    Polynomial edge{};               ///< The strength of a logarithmic term that the series lacks.
};

/// A run has stages: the first starts at Z = 0, and another wherever the crack starts or jumps.
/// Within a stage the independent variable is y = ln(Z - origin) at the zone's tip. A step is an
/// interval of y, and holds the solution as polynomials in xi = (y - middle) / half.
struct Step {
    std::size_t stage = 0;
    double origin = 0;
    double middle = 0;
    double half = 0;
    double top = 0;  ///< y at its end: middle + half, unless an event has trimmed it.
    /// A stage's first step reaches far down in y, and has one collocation node.
    bool starts_stage = false;

    Polynomial log_rate{};  ///< ln(dt/dy).
    /// ln S^2 = first_log_span + blend * stretching. In a moving stage the blend rises from 0 to 1
    /// as the tip crosses one zone length, so that a constant stretching is a steady crack speed.
    Polynomial stretching{};
    double first_log_span = 0;  ///< At the start of a moving stage.
    StressTable ahead;

    // These follow from the unknowns above.
    Polynomial log_opening{};                  ///< At the crack's tip, with creep.
    std::optional<Polynomial> log_tip_stress;  ///< For gamma < 1/2.
    OpeningShape opening_shape;                ///< With creep only.

    [[nodiscard]] double bottom() const { return middle - half; }
    [[nodiscard]] double length() const { return top - bottom(); }
    [[nodiscard]] double xi(double y) const { return (y - middle) / half; }
    [[nodiscard]] double y(double xi) const { return middle + half * xi; }
    [[nodiscard]] double blend(double y) const {
        return stage == 0 ? 1 : 1 / (1 + std::exp(first_log_span - y));
    }
    [[nodiscard]] double log_span(double y) const {
        return first_log_span + blend(y) * evaluate(stretching, xi(y));
    }
    [[nodiscard]] double span(double y) const { return std::exp(log_span(y)); }
    /// Z at the zone's tip.
    [[nodiscard]] double tip(double y) const { return origin + std::exp(y); }
    [[nodiscard]] double log_end_rate() const { return evaluate(log_rate, xi(top)); }
    /// d ln(dt/dy) / dy.
    [[nodiscard]] double acceleration(double y) const { return slope(log_rate, xi(y)) / half; }
    /// f at a distance ahead of the tip.
    [[nodiscard]] double f_ahead(double distance, double y, double p) const {
        const double scale = std::exp(evaluate(ahead.log_scale, xi(y)));
        const double v = -std::log1p(scale / distance);
        return std::exp(ahead.psi(v, xi(y), p)) / std::sqrt(distance + scale);
    }
    /// sigma at the zone's tip, which is infinite from gamma = 1/2 on.
    [[nodiscard]] double tip_stress(double y) const {
        return log_tip_stress ? std::exp(evaluate(*log_tip_stress, xi(y))) : HUGE_VAL;
    }
    /// The distance from the tip within which the table is a power law.
    [[nodiscard]] double tail_distance(double y) const {
        return std::exp(evaluate(ahead.log_scale, xi(y))) / std::expm1(-ahead.edges.back());
    }
};

[[nodiscard]] inline const Rule& collocation_nodes(const Step& step, const Scheme& scheme) {
    return step.starts_stage ? scheme.single : scheme.radau;
}

/// Gives the step a table of zeros that suits its span.
void lay_table(Step& step, const Scheme& scheme);

/// How to grade a mesh that runs back from y within the step.
[[nodiscard]] Grading grading_at(const Step& step, double y, const Scheme& scheme);

/// dt/du, going back from y by u.
[[nodiscard]] inline kernels::Exponential rate_behind(const Step& step, double y) {
    return {step.log_rate, step.xi(y), -1 / step.half};
}

/// The time from the step's start to y.
[[nodiscard]] double time_until(const Step& step, double y, const Scheme& scheme);

}  // namespace czsweep::converged

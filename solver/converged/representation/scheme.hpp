/// What stays fixed during one pass of the converged solver: the model's constants, how finely
/// it is resolved, and the rules that follow from both.
///
/// The solver measures position by Z = x^2 - 1, and a "distance" is a difference of such values.
/// The "span" S^2 = c^2 - a^2 is the zone's length in that measure, and f = sigma / x.
#pragma once

#include <cstddef>

#include "converged/representation/quadrature.hpp"
#include "czsweep/solver.hpp"

namespace czsweep::converged {

struct Resolution {
    double accuracy;         ///< The relative error that the other members are chosen for.
    std::size_t step_nodes;  ///< Collocation nodes in a step.
    double step_error;       ///< Bound on a step's last polynomial term.
    /// Scales the bounds on a step's length. Two fine passes with the same bounds would share the
    /// error of the steps that reach them.
    double stride;
    std::size_t gauss_nodes;
    double panel_width;  ///< Of quadrature panels, in ln(distance).
    std::size_t table_nodes;
    double table_width;  ///< Of the panels of the stress table, in ln(distance).
    double tip_depth;    ///< Closer to the tip than this share of its scale, a power law holds.
    double first_step;   ///< After the crack starts, as a share of the span.
    std::size_t opening_nodes;
    double anchor_reach;  ///< Of an interpolation between pasts, over the scale on which they vary.
};

[[nodiscard]] Resolution resolution_for(double accuracy);

struct Scheme {
    Scheme(const Parameters& run, const Resolution& fineness);

    Parameters parameters;
    Resolution resolution;
    double gamma;
    double log_sinc;  ///< ln(sin(pi gamma) / (pi gamma)).
    double p;         ///< The tip's exponent.
    bool creeps;      ///< Whether the opening has a creep term.
    double core;      ///< ln of the share of the zone's scale over which sigma^beta falls off.
    double log_negligible;  ///< ln of a damage too small to change a result.
    double least_event;     ///< A round number below Z at the delay time or at `t_end`.
    double log_unit;        ///< ln of the unit in which the solver holds times; see time_range.hpp.

    Rule radau;
    Rule single;  ///< The one node of a stage's first step.
    Rule gauss;
    Rule table;
    Rule anchors;      ///< For interpolating between the pasts of points.
    Rule cut;          ///< For the panel that holds the crack's tip.
    Rule damage_tail;  ///< For the last instants before a point joins the zone.
    Rule zone_tail;    ///< For the innermost part of the zone.

    /// A time in the solver's unit, in the model's.
    [[nodiscard]] double model_time(double time) const;
};

}  // namespace czsweep::converged

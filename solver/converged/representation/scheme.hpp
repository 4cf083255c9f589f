/// What stays fixed during one pass of the converged solver: the model's laws, how finely they are
/// resolved, and the quadrature rules that follow from both.
///
/// The solver measures position by Z = x^2 - 1, and a "distance" is a difference of such values.
/// The "span" S^2 = c^2 - a^2 is the zone's length in that measure, and f = sigma / x.
#pragma once

#include "converged/representation/quadrature.hpp"
#include "converged/representation/resolution.hpp"
#include "czsweep/solver.hpp"
#include "model/creep_law.hpp"
#include "model/damage_law.hpp"
#include "model/load_path.hpp"

namespace czsweep::converged {

struct Scheme {
    Scheme(const Parameters& run, double accuracy);

    /// Changes the resolution and the rules.
    void set_accuracy(double accuracy);

    Parameters parameters;
    model::DamageLaw damage;
    model::LoadPath load;
    model::CreepLaw creep;
    double least_event;  ///< A round number below Z at the delay time or at `t_end`.
    double log_unit;     ///< ln of the unit in which the solver holds times; see time_range.hpp.

    Resolution resolution{};
    double log_negligible = 0;  ///< ln of a damage too small to change a result.
    Rule radau;
    Rule single;  ///< The one node of a starting step.
    Rule gauss;
    Rule table;
    Rule anchors;      ///< For interpolating between the damage integrals of points.
    Rule crack_panel;  ///< For the panel that holds the crack's tip.
    Rule damage_tail;  ///< For the last instants before a point joins the zone.
    Rule zone_tail;    ///< For the innermost part of the zone.

    /// For creep over one panel: on its own nodes, and on finer ones where J rises abruptly.
    struct CreepRules {
        StieltjesRule plain;
        StieltjesRule fine;
    };
    std::vector<CreepRules> creep_rules;  ///< For `gauss` and `crack_panel`; none without creep.

    /// A time in the solver's unit, in the model's.
    [[nodiscard]] double model_time(double time) const;
    /// The life of the uncracked plate, in the model's unit.
    [[nodiscard]] double life() const { return load.time(load.life()); }
};

}  // namespace czsweep::converged

/// How finely one pass resolves a run.
#pragma once

#include <cstddef>

#include "model/damage_law.hpp"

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
    double core;         ///< ln of the share of the zone's scale over which sigma^beta falls off.
    double tip_depth;    ///< Closer to the tip than this share of the core, a power law holds.
    double starting_share;  ///< The most of the span that the tip may cross in a starting step.
    std::size_t opening_nodes;
    /// Of an interpolation between damage integrals, over the scale on which they vary.
    double anchor_reach;
    double taylor_reach;  ///< Of a second-order series for the zone's stress, in ln(age).

    bool operator==(const Resolution&) const = default;
};

/// The damage integrals of so many points serve all points near them.
inline constexpr std::size_t anchor_nodes = 4;

[[nodiscard]] Resolution resolution_for(double accuracy, const model::DamageLaw& law);

}  // namespace czsweep::converged

/// The one mechanism by which a crack starts, jumps, runs away or stops.
///
/// Polynomials cannot follow the crack through such an event, so one short step of the implicit
/// Euler method crosses it. The zone's tip advances by a given distance. For any place of the
/// crack's tip, the other equations then fix the stress and the step's time, and so the opening.
/// The tip moves forward for as long as that exceeds delta_c: not at all in a stop, a little in a
/// smooth start, and far in a jump. In a runaway, a longer advance leaves less time for creep, and
/// the tip ends where the two balance.
#pragma once

#include <optional>

#include "converged/collocation/newton.hpp"
#include "converged/marching/opening_ahead.hpp"

namespace czsweep::converged {

struct StartingStep {
    /// None if the crack passes `rupture_length` in it.
    std::optional<Step> step;
    /// What to predict the next step from.
    Step source{};
    /// Whether the crack's tip stays where it was, with no jump.
    bool stands = false;
    /// By about so much its time may be wrong.
    double time_error = 0;
};

/// The step that follows the accepted ones, whose end `source` continues. `jump` may be null.
/// `time` is about the longest that the step should take. None if Newton's method fails.
[[nodiscard]] std::optional<StartingStep> find_starting_step(AcceptedPanels& panels,
                                                             const Step& source, double distance,
                                                             double time, const KnownJump* jump,
                                                             WorkLimit& work);

}  // namespace czsweep::converged

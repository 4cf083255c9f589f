/// First guesses for Newton's method.
#pragma once

#include "converged/equations/profile.hpp"

namespace czsweep::converged {

/// The run's first step: self-similar growth up to y.
[[nodiscard]] Step predict_first_step(const AcceptedSteps& accepted, double y);

/// A step from `bottom` to `top` in the stage of `source`, which covers it or ends at `bottom`.
[[nodiscard]] Step predict_step(const Step& source, double bottom, double top,
                                const Scheme& scheme);

/// The first step of a new stage, where the crack has left `remaining` of the zone, of that span.
/// The step crosses that share of the span.
[[nodiscard]] Step guess_restart(const AcceptedSteps& accepted, const Profile& remaining,
                                 double span, double share, bool jumped);

}  // namespace czsweep::converged

/// First guesses for Newton's method.
#pragma once

#include <optional>

#include "converged/equations/profile.hpp"

namespace czsweep::converged {

/// The run's first step: self-similar growth up to y.
[[nodiscard]] Step predict_first_step(const AcceptedSteps& accepted, double y);

/// A step from `bottom` to `top` in the stage of `source`, which covers it or ends at `bottom`.
[[nodiscard]] Step predict_step(const Step& source, double bottom, double top,
                                const AcceptedSteps& accepted);

/// A starting step in which the zone's tip crosses that distance, and all goes on as at the end of
/// `source`, but for the load. The crack's tip follows `kappa`; with none, the step is stationary.
[[nodiscard]] Step predict_starting_step(const Step& source, double distance,
                                         const std::optional<Polynomial>& kappa,
                                         const AcceptedSteps& accepted);

/// The same, once the crack has jumped to `tips` in the zone at the end of the accepted steps.
[[nodiscard]] Step predict_after_jump(const Zone& zone, const Tips& tips, double distance,
                                      const AcceptedSteps& accepted);

/// A solved starting step, with the zone at its end, once the crack takes another way.
[[nodiscard]] Step predict_after_advance(const Step& solved, const Zone& zone, double first_kappa,
                                         double last_kappa, const AcceptedSteps& accepted);

/// A starting step halfway in ln(dt/dy) between two others over the same distance.
[[nodiscard]] Step predict_between(const Step& one, const Step& other, double first_kappa,
                                   double last_kappa, const Scheme& scheme);

/// A solved starting step, made a little shorter.
[[nodiscard]] Step predict_shorter(Step step);

/// A starting step with slopes in y, from such a second one. It serves only as
/// a source for the predictions above.
[[nodiscard]] Step with_slopes(Step step, const Step& shorter);

}  // namespace czsweep::converged

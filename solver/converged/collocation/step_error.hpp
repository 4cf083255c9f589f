/// How much a step's errors matter to the results, and how large they are.
#pragma once

#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

/// The factors by which errors in a step reach the results.
struct Importance {
    double rate;
    double stress;
    double kappa;
};

[[nodiscard]] Importance importance(const Step& step, const AcceptedSteps& accepted);

/// A step is rejected above this `step_error`.
inline constexpr double largest_step_error = 1.5;
/// Above this one it is not worth finishing.
inline constexpr double hopeless_step_error = 4 * largest_step_error;

/// The size of the step's last polynomial terms, over what the resolution allows; 0 for a stage's
/// first step, which has none.
[[nodiscard]] double step_error(const Step& step, const AcceptedSteps& accepted);

/// Whether the step takes the crack backwards. An unstable crack can hold its opening only so. A
/// long implicit step finds that solution too, as it damps the growth that leads away from it.
[[nodiscard]] bool heals(const Step& step, const AcceptedSteps& accepted);

/// The error to expect in d ln(opening) / dy at the step's end.
[[nodiscard]] double opening_slope_error(const Step& step);

}  // namespace czsweep::converged

/// How much a step's errors matter to the results, and how large they are.
#pragma once

#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

/// The factors by which errors in a step reach the results.
struct Importance {
    double rate;
    double stress;  ///< For the span too.
};

[[nodiscard]] Importance importance(const Step& step, const AcceptedSteps& accepted);

/// A step is rejected above this `step_error`.
inline constexpr double largest_step_error = 1.5;

/// The size of the step's last polynomial terms, over what the resolution allows; 0 for a stage's
/// first step, which has none.
[[nodiscard]] double step_error(const Step& step, const AcceptedSteps& accepted);

}  // namespace czsweep::converged

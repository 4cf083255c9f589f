/// Solves the equations of one step.
#pragma once

#include <optional>

#include "converged/collocation.hpp"

namespace czsweep::converged {

/// Improves the step from a guess. Returns its equations at the solution, or nothing if the
/// iteration fails. It stops early on a step whose `step_error` is far too large.
[[nodiscard]] std::optional<Collocation> solve_step(Wake& wake, Step& step, const Options& options);

}  // namespace czsweep::converged

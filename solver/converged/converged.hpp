/// The converged solver, `h: auto`. docs/converged-solver.md describes it.
#pragma once

#include "converged/marching/stationary_steps.hpp"
#include "czsweep/solver.hpp"

namespace czsweep::converged {

inline constexpr double loosest_tolerance = 1e-2;

/// Solves a run whose parameters pass `check` and have no `h`. Throws `RunFailure` or `RunStopped`.
[[nodiscard]] Solution solve(const Parameters& parameters, const Options& options,
                             StationarySteps& stationary);

/// Seconds that `solve` takes for such a run, roughly.
[[nodiscard]] double estimated_cost(const Parameters& parameters);

}  // namespace czsweep::converged

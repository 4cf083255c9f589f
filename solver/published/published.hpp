/// The published scheme: Hakim and Mikhailov's method with a uniform time step `h`.
/// docs/published-scheme.md describes it.
#pragma once

#include "czsweep/solver.hpp"

namespace czsweep::published {

/// Solves a run whose parameters pass `check` and have an `h`. Throws `RunFailure` or `RunStopped`.
[[nodiscard]] Solution solve(const Parameters& parameters, const Options& options);

/// Seconds that `solve` takes for such a run, to about a factor of two.
[[nodiscard]] double estimated_cost(const Parameters& parameters);

}  // namespace czsweep::published

/// A load path may stay at 0 for a while. Nothing happens then, so the run just starts later.
#pragma once

#include <functional>

#include "czsweep/solver.hpp"

namespace czsweep::converged {

/// Solves a run by means of `solve_loaded`, which needs a load that starts at t = 0.
[[nodiscard]] Solution with_idle_time(
    const Parameters& parameters, const Options& options,
    const std::function<Solution(const Parameters&)>& solve_loaded);

}  // namespace czsweep::converged

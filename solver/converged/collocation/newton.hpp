/// Solves the equations of one step.
#pragma once

#include <optional>
#include <vector>

#include "converged/collocation/collocation.hpp"

namespace czsweep::converged {

struct SolvedStep {
    Step step;
    double error;                     ///< Its `step_error`.
    std::vector<Profile> profiles{};  ///< At its collocation nodes.
    std::optional<Zone> last_zone{};  ///< At the last of them.
};

/// Improves a step from a guess. None if the iteration fails. It stops early on a step whose error
/// is far too large. A step of the stationary stage comes without creep.
[[nodiscard]] std::optional<SolvedStep> solve_step(SegmentCache& cache, Step step,
                                                   const Options& options);

}  // namespace czsweep::converged

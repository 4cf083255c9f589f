/// Solves the equations of one step.
#pragma once

#include <optional>
#include <vector>

#include "converged/collocation/collocation.hpp"
#include "converged/collocation/work_limit.hpp"

namespace czsweep::converged {

struct SolvedStep {
    Step step;
    double error;                     ///< Its `step_error`.
    std::vector<Profile> profiles{};  ///< At its collocation nodes.
    std::optional<Zone> last_zone{};  ///< At the last of them.
    /// What Newton's method added to `log_rate` after it had made those.
    Polynomial last_rate_change{};
};

/// Improves a step from a guess. None if the iteration fails. It stops early on a step whose error
/// is far too large. A stationary step comes without creep. No iterate ends
/// with ln(dt/dy) above `highest_log_rate`.
[[nodiscard]] std::optional<SolvedStep> solve_step(AcceptedPanels& panels, Step step,
                                                   CrackCondition condition, WorkLimit& work,
                                                   double highest_log_rate = HUGE_VAL);

}  // namespace czsweep::converged

/// One pass over a run, at one resolution: steps of adaptive length, and the events between them.
#pragma once

#include <functional>

#include "converged/marching/earlier_pass.hpp"
#include "converged/marching/pass_result.hpp"
#include "converged/marching/stationary_steps.hpp"
#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

struct PassPlan {
    EarlierPass earlier{};
    /// A pass that only serves for comparison ends once at most this share of the time is left.
    double negligible_time = 0;
};

/// Sees each step just before it is accepted.
using StepObserver = std::function<void(const Step&)>;

/// Fills `accepted`, which is empty. Throws `RunFailure` or `RunStopped`.
[[nodiscard]] PassResult march(AcceptedSteps& accepted, const PassPlan& plan,
                               StationarySteps& stationary, WorkLimit& work,
                               const StepObserver& observer = {});

}  // namespace czsweep::converged

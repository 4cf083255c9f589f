/// The zone's greatest length during a pass.
#pragma once

#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

struct LongestZone {
    double length = 0;
    /// The relative error to expect of it, if the crack was moving then; otherwise 0.
    double accuracy = 0;
};

[[nodiscard]] LongestZone longest_zone(const AcceptedSteps& accepted);

}  // namespace czsweep::converged

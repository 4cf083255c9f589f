/// How much work a run will be, judged before it starts.
#pragma once

#include <optional>

#include "czsweep/solver.hpp"

namespace czsweep::published {

struct Workload {
    double steps = 0;
    double late_steps = 0;     ///< Those of them that do not depend on h.
    double steps_in_zone = 0;  ///< At its largest.
    double seconds = 1e-6;
};

/// `slowdown` above 1 assumes a slower crack, which gets less far by `t_end`.
[[nodiscard]] Workload forecast(const Parameters& p, double slowdown);

/// The delay time from a short run with steps that suit it, whatever `h` is. It is 1 for a crack
/// that never starts, and none if that run fails.
[[nodiscard]] std::optional<double> resolved_delay_time(const Parameters& p);

}  // namespace czsweep::published

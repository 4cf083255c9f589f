/// What a sweep would still have to solve, in words.
#pragma once

#include <optional>
#include <string>
#include "dispatch/schedule.hpp"

namespace czsweep {

/// "sweep.h5: 12 runs left to solve, in about 3 s on 4 threads". Without a number of threads, it
/// assumes all cores.
[[nodiscard]] std::string describe_work_left(const Plan& plan, const std::string& output,
                                             std::optional<int> threads_asked, Redo redo);

}  // namespace czsweep

/// How much of a plan is left to solve, and about how long that will take.
#pragma once

#include <cstddef>

#include "dispatch/schedule.hpp"

namespace czsweep {

struct WorkLeft {
    std::size_t runs = 0;
    double core_seconds = 0;
    double longest_run_seconds = 0;
    /// Whether the times of stored runs have scaled the solver's estimates.
    bool calibrated = false;

    /// Wall-clock seconds.
    [[nodiscard]] double seconds_on(int threads) const;
};

/// The work that `czsweep run` would do to bring the plan into a file that has this summary.
[[nodiscard]] WorkLeft work_left(const Plan& plan, const Summary& stored, Redo redo);

}  // namespace czsweep

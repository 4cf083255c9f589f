/// From the outline of a sweep to its grids and runs.
#pragma once

#include "plan/plan.hpp"
#include "plan/sweep.hpp"

namespace czsweep::planning {

/// The run at a point of the grid, the last axis varying fastest.
[[nodiscard]] Run run_at(const Grid& grid, std::size_t point);

/// Reads the values, checks every point and numbers the runs. Leaves the name and text empty.
[[nodiscard]] Plan expand(const SweepOutline& sweep);

}  // namespace czsweep::planning

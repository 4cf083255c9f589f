/// The names of a file's grids under /grids.
#pragma once

#include <string>
#include <vector>

#include "plan/plan.hpp"

namespace czsweep {

/// The latest grid of each name has that name. Those before it are NAME_1, NAME_2, ... by age.
[[nodiscard]] std::vector<std::string> grid_links(const std::vector<Grid>& grids);

}  // namespace czsweep

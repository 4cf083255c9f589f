/// Warnings about keys that the user gave, and that change no result.
#pragma once

#include <bitset>
#include <span>
#include <string>
#include <vector>

#include "plan/plan.hpp"
#include "plan/sweep.hpp"

namespace czsweep::planning {

using KeySet = std::bitset<keys.size()>;

/// The keys that have a bearing on a completed run.
[[nodiscard]] KeySet keys_in_effect(const Run& run);

/// At most one warning for each key. `in_effect` holds, for each grid, the keys that have a bearing
/// on any of its points.
void warn_of_unused_keys(const SweepOutline& sweep, std::span<const KeySet> in_effect,
                         std::vector<std::string>& warnings);

/// One warning if some t_end is too late to stop any run, as a time in hours or seconds would be.
void warn_of_late_end(const SweepOutline& sweep, std::span<const Grid> grids,
                      std::vector<std::string>& warnings);

}  // namespace czsweep::planning

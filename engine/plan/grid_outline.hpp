/// From the entries of one grid to its axes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "plan/sweep.hpp"

namespace czsweep::planning {

using Settings = std::vector<Setting>;

/// Throws `InputError` for a key that is unknown or repeated.
void add_setting(Settings& settings, const Entry& entry);

/// Applies the overrides, and those of the sweep's `sampling`. It adds to the sweep's warnings.
[[nodiscard]] GridOutline outline_grid(std::string name, const YamlNode& place,
                                       std::span<const Entry> entries, const Settings& overrides,
                                       SweepOutline& sweep);

}  // namespace czsweep::planning

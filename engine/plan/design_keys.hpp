/// The values that ask design questions: `find`, and distributions with their `samples` and `seed`.
#pragma once

#include <string>
#include <vector>

#include "plan/plan.hpp"
#include "plan/sweep.hpp"

namespace czsweep::planning {

[[nodiscard]] bool is_find(const YamlNode& value);

/// True for a map with `distribution`, or with a parameter that only a distribution has.
[[nodiscard]] bool is_distribution(const YamlNode& value);

/// Takes the entry if it is `samples` or `seed`.
bool take_sampling_entry(const Entry& entry, SamplingEntries& entries);

/// Puts `sought` in the place of the key that is `find`, and checks that it goes with
/// `target_life`. That key is dropped if it was only merged in, or if an override has replaced
/// `find`.
void outline_search(GridOutline& grid, bool is_find_overridden, std::vector<std::string>& warnings);

/// Gathers the keys that have distributions into one axis, which `sample` leads.
void outline_samples(GridOutline& grid, const SamplingEntries& entries,
                     std::vector<std::string>& warnings);

/// For an axis that `sample` or `sought` leads.
[[nodiscard]] Axis read_implied_axis(const GridOutline& grid, const std::vector<Setting>& settings,
                                     std::vector<std::string>& warnings);

}  // namespace czsweep::planning

/// Choosing and ordering a file's runs by the values of their columns.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "store/summary.hpp"

namespace czsweep {

/// The runs that meet every condition: `COLUMN=VALUES`, or the same with `!=`, `<`, `<=`, `>` or
/// `>=`. Throws `InputError` if none does, with the values that exist.
[[nodiscard]] std::vector<RunNumber> runs_where(const Summary& summary,
                                                std::span<const std::string> conditions);

/// One line for each condition that compares a normalised result in a file with physical runs.
[[nodiscard]] std::vector<std::string> notices_on(const Summary& summary,
                                                  std::span<const std::string> conditions);

/// Sorts by the columns of "b,-rupture_time", where a minus means falling. Empty cells come last.
void sort_runs(const Summary& summary, std::vector<RunNumber>& runs, std::string_view order);

}  // namespace czsweep

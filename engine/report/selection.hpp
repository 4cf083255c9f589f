/// Choosing, ordering and grouping a file's runs by the values of their columns.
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

/// Runs that differ in one key alone.
struct Families {
    std::vector<KeyIndex> labels;                 ///< The keys that tell families apart.
    std::vector<std::vector<RunNumber>> members;  ///< In order of first appearance.
};

/// What follows from `key` may differ too: gamma with beta, or a derived delta_c with the load.
[[nodiscard]] Families families_along(const Summary& summary, std::span<const RunNumber> runs,
                                      KeyIndex key);

/// The runs with each value of the keys, in order of first appearance.
[[nodiscard]] std::vector<std::vector<RunNumber>> group_by(const Summary& summary,
                                                           std::span<const RunNumber> runs,
                                                           std::span<const KeyIndex> by);

}  // namespace czsweep

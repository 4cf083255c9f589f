/// Grouping runs by the values of their keys.
#pragma once

#include <span>
#include <vector>

#include "store/summary.hpp"

namespace czsweep {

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

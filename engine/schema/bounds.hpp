/// The values that keys may have, and the runs that are out of range.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "schema/run.hpp"

namespace czsweep {

/// The cause of the commonest fault, and how samples avoid it.
inline constexpr std::string_view beta_not_below_b = "beta must be below b";
inline constexpr std::string_view advice_on_sampled_beta =
    "; to keep beta below b, give or sample gamma = beta/b in its place, between 0 and 1";

/// Why no run could have this value, whatever its other keys are.
[[nodiscard]] std::optional<std::string> fault_of(const Key& key, double value);

struct RangeFault {
    KeyIndex key;
    std::string cause;
};

/// Why the run has the status `out_of_range` and is not solved: beta >= b, or a sample beyond its
/// key's bounds. The planner refuses a value that was typed beyond them.
[[nodiscard]] std::optional<RangeFault> range_fault(const Run& run);

[[nodiscard]] inline bool in_range(const Run& run) {
    return !range_fault(run);
}

}  // namespace czsweep

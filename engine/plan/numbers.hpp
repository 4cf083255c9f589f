/// Numbers and ranges. They are worked out as exact fractions and rounded once, so every way of
/// writing a value gives the same double: `0.3`, `3/10` and the third of 0.1 by 0.1; `0.1 mm` and
/// `100 um`. Both are in one source file because Boost.Multiprecision is slow to compile.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "schema/keys.hpp"

namespace czsweep::planning {

/// What reading a value needs to know besides its node.
struct Reading {
    const Key& key;
    /// A filter takes any value, and a number without a unit as SI.
    bool is_filter = false;
};

/// A decimal, a fraction or an infinity, with a unit if the key has a dimension. A key whose
/// default is 0 takes that without a unit too. Returns SI.
[[nodiscard]] double read_number(const Reading& reading, const YamlNode& scalar);

/// The length of a range, found without expanding it. Fails if it is past the limit on runs.
[[nodiscard]] std::size_t range_size(const Reading& reading, const YamlNode& map);

/// Appends a range's values. Returns false if its steps stop short of its end.
[[nodiscard]] bool append_range(const Reading& reading, const YamlNode& map,
                                std::vector<double>& values);

}  // namespace czsweep::planning

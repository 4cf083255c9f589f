/// The values of one key: a scalar, a range, or a list of these.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "plan/numbers.hpp"

namespace czsweep::planning {

/// The scalars and ranges of a value, in order.
[[nodiscard]] std::vector<const YamlNode*> parts_of(const Key& key, const YamlNode& node);

/// How many values `read_values` would return, found without expanding ranges.
[[nodiscard]] std::size_t count_values(const Reading& reading, const YamlNode& node);

/// The values in order, each within the key's own bounds unless the reading is a filter.
[[nodiscard]] std::vector<double> read_values(const Reading& reading, const YamlNode& node,
                                              std::vector<std::string>& warnings);

/// Adds a warning about a place, unless it is there already or there are too many.
void warn_at(const YamlNode& node, const std::string& cause, std::vector<std::string>& warnings);

/// Warns of a value that more likely has the wrong prefix than a real meaning.
void warn_if_unusual(const Key& key, double value, const YamlNode& node,
                     std::vector<std::string>& warnings);

/// The index of the choice that a scalar names. Letter case, hyphens and spaces do not matter.
[[nodiscard]] std::size_t read_choice(const Key& key, const YamlNode& node);

/// A value as a user could type it: "0.5", "auto", "elastic", "51.6 MPa".
[[nodiscard]] std::string value_text(const Key& key, double value);

}  // namespace czsweep::planning

/// Units as engineers type them, read by UDUNITS-2.
#pragma once

#include <optional>
#include <string_view>

#include "plan/document.hpp"
#include "schema/keys.hpp"

namespace czsweep::planning {

/// The size of a unit in SI. Fails at `node` for a unit that is missing, unknown or not of the
/// key's dimension. The first call loads the database of units.
[[nodiscard]] double unit_in_si(const Key& key, std::string_view unit, const YamlNode& node);

/// The same, but none in place of a failure.
[[nodiscard]] std::optional<double> find_unit(std::string_view unit, Dimension dimension);

}  // namespace czsweep::planning

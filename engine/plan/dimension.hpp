/// Physical dimensions, and the units in which they are stored and shown.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace czsweep {

enum class Dimension : std::int8_t { none, stress, length, time, viscosity };

/// The unit of stored values, as UDUNITS spells it: "1", "Pa", "m", "s" or "Pa s".
[[nodiscard]] std::string_view si_unit(Dimension dimension);

struct DisplayUnit {
    std::string_view name;  ///< Such as "MPa"; empty for a pure number.
    double in_si = 1;       ///< Divide an SI value by this.
};

/// The unit in which an engineer would read a column of SI values. NaNs are passed over.
[[nodiscard]] DisplayUnit readable_unit(Dimension dimension, std::span<const double> values);

}  // namespace czsweep

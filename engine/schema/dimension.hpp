/// Physical dimensions, and the units in which they are stored and shown.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace czsweep {

enum class Dimension : std::int8_t {
    none,
    stress,
    length,
    time,
    viscosity,
    stress_rate,
    speed,
    stress_intensity
};

/// The unit of stored values, such as "1", "Pa" or "Pa s".
[[nodiscard]] std::string_view si_unit(Dimension dimension);

struct DisplayUnit {
    std::string_view name;  ///< Such as "MPa"; empty for a pure number.
    double in_si = 1;       ///< Divide an SI value by this.
};

struct UnitChoice {
    Dimension dimension;
    DisplayUnit unit;
    double from;  ///< The smallest typical value, in SI, that is shown in this unit.
};

inline constexpr double seconds_per_hour = 3600;
inline constexpr double seconds_per_year = 31556925.9747;  // As UDUNITS reads "year".

// Rising within each dimension. Creep lives are quoted in hours up to 100,000 h and beyond.
inline constexpr std::array unit_choices = {
    UnitChoice{Dimension::stress, {"Pa", 1}, 0},
    UnitChoice{Dimension::stress, {"kPa", 1e3}, 1e3},
    UnitChoice{Dimension::stress, {"MPa", 1e6}, 1e5},
    UnitChoice{Dimension::stress, {"GPa", 1e9}, 1e10},
    UnitChoice{Dimension::length, {"nm", 1e-9}, 0},
    UnitChoice{Dimension::length, {"um", 1e-6}, 1e-7},
    UnitChoice{Dimension::length, {"mm", 1e-3}, 1e-4},
    UnitChoice{Dimension::length, {"m", 1}, 1},
    UnitChoice{Dimension::time, {"s", 1}, 0},
    UnitChoice{Dimension::time, {"h", seconds_per_hour}, seconds_per_hour},
    UnitChoice{Dimension::time, {"year", seconds_per_year}, 1e6 * seconds_per_hour},
    UnitChoice{Dimension::viscosity, {"Pa s", 1}, 0},
    UnitChoice{Dimension::viscosity, {"MPa s", 1e6}, 1e6},
    UnitChoice{Dimension::stress_rate, {"Pa/s", 1}, 0},
    UnitChoice{Dimension::stress_rate, {"MPa/s", 1e6}, 1e3},
    UnitChoice{Dimension::speed, {"m/s", 1}, 0},
    UnitChoice{Dimension::stress_intensity, {"MPa m^0.5", 1e6}, 0},
};

/// The last of the dimension's choices that the median size reaches. Zeros, infinities and NaNs are
/// passed over.
[[nodiscard]] DisplayUnit readable_unit(Dimension dimension, std::span<const double> values);

}  // namespace czsweep

/// The distributions that a key may have, and samples of them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace czsweep::design {

enum class Family : std::int8_t { normal, uniform, loguniform, lognormal, weibull };

inline constexpr std::array<std::string_view, 5> family_names = {"normal", "uniform", "loguniform",
                                                                 "lognormal", "weibull"};

struct FamilyParameter {
    std::string_view name;
    bool has_unit;  ///< That of the key. Otherwise it is a pure number.
    bool is_positive;
};

/// By `Family`.
inline constexpr std::array<std::array<FamilyParameter, 2>, 5> family_parameters = {{
    {{{"mean", true, false}, {"sd", true, true}}},
    {{{"from", true, false}, {"to", true, false}}},
    {{{"from", true, true}, {"to", true, true}}},
    {{{"median", true, true}, {"sd_log", false, true}}},
    {{{"scale", true, true}, {"shape", false, true}}},
}};

struct Distribution {
    Family family = Family::normal;
    std::array<double, 2> parameters{};  ///< Finite, and as in `family_parameters`.

    /// For a probability strictly between 0 and 1. It is rounded to 7 digits, so that it does not
    /// depend on the last digits of a machine's logarithm, or of Boost's special functions.
    [[nodiscard]] double quantile(double probability) const;
};

}  // namespace czsweep::design

#include "plan/dimension.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace czsweep {
namespace {

struct Choice {
    Dimension dimension;
    DisplayUnit unit;
    double from;  ///< The smallest typical value, in SI, that is shown in this unit.
};

constexpr double hour = 3600;
constexpr double year = 31556925.9747;  // As UDUNITS reads "year".

// Rising within each dimension. Creep lives are quoted in hours up to 100,000 h and beyond.
constexpr std::array choices = {
    Choice{Dimension::stress, {"Pa", 1}, 0},
    Choice{Dimension::stress, {"kPa", 1e3}, 1e3},
    Choice{Dimension::stress, {"MPa", 1e6}, 1e5},
    Choice{Dimension::stress, {"GPa", 1e9}, 1e10},
    Choice{Dimension::length, {"nm", 1e-9}, 0},
    Choice{Dimension::length, {"um", 1e-6}, 1e-7},
    Choice{Dimension::length, {"mm", 1e-3}, 1e-4},
    Choice{Dimension::length, {"m", 1}, 1},
    Choice{Dimension::time, {"s", 1}, 0},
    Choice{Dimension::time, {"h", hour}, hour},
    Choice{Dimension::time, {"year", year}, 1e6 * hour},
    Choice{Dimension::viscosity, {"Pa s", 1}, 0},
    Choice{Dimension::viscosity, {"MPa s", 1e6}, 1e6},
};

}  // namespace

std::string_view si_unit(Dimension dimension) {
    constexpr std::array<std::string_view, 5> names = {"1", "Pa", "m", "s", "Pa s"};
    return names.at(static_cast<std::size_t>(dimension));
}

DisplayUnit readable_unit(Dimension dimension, std::span<const double> values) {
    std::vector<double> sizes;
    for (const double value : values) {
        if (std::isfinite(value) && value != 0) {
            sizes.push_back(std::abs(value));
        }
    }
    double median = 1;
    if (!sizes.empty()) {
        const auto middle = sizes.begin() + std::ssize(sizes) / 2;
        std::nth_element(sizes.begin(), middle, sizes.end());
        median = *middle;
    }
    DisplayUnit unit;
    for (const Choice& choice : choices) {
        if (choice.dimension == dimension && median >= choice.from) {
            unit = choice.unit;
        }
    }
    return unit;
}

}  // namespace czsweep

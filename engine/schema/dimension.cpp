#include "schema/dimension.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace czsweep {

std::string_view si_unit(Dimension dimension) {
    constexpr std::array<std::string_view, 8> names = {"1",    "Pa",   "m",   "s",
                                                       "Pa s", "Pa/s", "m/s", "Pa m^0.5"};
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
    for (const UnitChoice& choice : unit_choices) {
        if (choice.dimension == dimension && median >= choice.from) {
            unit = choice.unit;
        }
    }
    return unit;
}

}  // namespace czsweep

#pragma once

#include <boost/math/tools/roots.hpp>
#include <cmath>

namespace czsweep::design {

/// ln x at the root of a function that rises with x > 0, and may be infinite on either side. A root
/// beyond the range of doubles gives the end of that range.
template <class Function>
[[nodiscard]] double log_of_root(Function rising) {
    constexpr double widest = 690;
    constexpr double accuracy = 1e-12;
    const auto sign = [&](double log_x) {
        return std::abs(log_x) == widest ? log_x : rising(std::exp(log_x)) < 0 ? -1.0 : 1.0;
    };
    const auto [low, high] = boost::math::tools::bisect(
        sign, -widest, widest, [](double one, double other) { return other - one < accuracy; });
    return (low + high) / 2;
}

}  // namespace czsweep::design

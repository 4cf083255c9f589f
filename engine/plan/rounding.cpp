#include "plan/rounding.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

namespace czsweep::planning {

double rounded(double x) {
    std::array<char, 32> text{};
    const auto written =
        std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::scientific, 11);
    std::from_chars(text.data(), written.ptr, x);
    return x;
}

double tidied(double x) {
    // Half an epsilon each for the two operands, the operation and the candidate.
    const double slack = 2 * std::numeric_limits<double>::epsilon() * x;
    if (const double decimal = rounded(x); std::abs(decimal - x) <= slack) {
        return decimal;
    }
    // The convergents p/q of x's continued fraction. Larger ones would come this close by chance.
    constexpr double largest_product = 1e9;
    double p = 1;
    double q = 0;
    double last_p = 0;
    double last_q = 1;
    for (double rest = x; p * q <= largest_product;) {
        const double term = std::floor(rest);
        last_p = std::exchange(p, term * p + last_p);
        last_q = std::exchange(q, term * q + last_q);
        if (p * q <= largest_product && std::abs(p / q - x) <= slack) {
            return p / q;
        }
        if (rest == term) {
            break;
        }
        rest = 1 / (rest - term);
    }
    return x;
}

}  // namespace czsweep::planning

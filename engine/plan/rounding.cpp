#include "plan/rounding.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

namespace czsweep::planning {

namespace {

/// Each is exact.
constexpr auto powers_of_ten = [] {
    std::array<double, 23> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) {
        powers[i] = 10 * powers[i - 1];
    }
    return powers;
}();

}  // namespace

double rounded(double x) {
    // The quotient of two exact numbers is correctly rounded. The product errs by less than 1e-4,
    // which can change the digits only near a tie.
    for (const double power : std::span(powers_of_ten).subspan(8)) {
        if (const double scaled = x * power; scaled > 1e11 && scaled < 1e12) {
            const double digits = std::rint(scaled);
            if (std::abs(digits - scaled) < 0.499) {
                return digits / power;
            }
        }
    }
    std::array<char, 32> text{};
    const auto written =
        std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::scientific, 11);
    std::from_chars(text.data(), written.ptr, x);
    return x;
}

double tidied(double x) {
    if (!(x > 0)) {
        return x;
    }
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

#include "design/distribution.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <charconv>
#include <cmath>

namespace czsweep::design {
namespace {

/// A far tail may overflow. Such a sample is out of range, and no reason to stop.
using AllowOverflow = boost::math::policies::policy<
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

double to_seven_digits(double value) {
    std::array<char, 32> text{};
    const auto written = std::to_chars(text.data(), text.data() + text.size(), value,
                                       std::chars_format::scientific, 6);
    std::from_chars(text.data(), written.ptr, value);
    return value;
}

double standard_normal_quantile(double probability) {
    return boost::math::quantile(boost::math::normal(), probability);
}

}  // namespace

double Distribution::quantile(double probability) const {
    const double first = parameters[0];
    const double second = parameters[1];
    const auto between_ends = [&](double value) {
        return std::clamp(to_seven_digits(value), std::min(first, second), std::max(first, second));
    };
    switch (family) {
        case Family::normal:
            return to_seven_digits(first + second * standard_normal_quantile(probability));
        case Family::uniform:
            return between_ends(std::lerp(first, second, probability));
        case Family::loguniform:
            return between_ends(
                std::exp(std::lerp(std::log(first), std::log(second), probability)));
        case Family::lognormal:
            return to_seven_digits(first *
                                   std::exp(second * standard_normal_quantile(probability)));
        case Family::weibull:
            break;
    }
    return to_seven_digits(boost::math::quantile(
        boost::math::weibull_distribution<double, AllowOverflow>(second, first), probability));
}

}  // namespace czsweep::design

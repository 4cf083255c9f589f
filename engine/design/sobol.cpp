#include "design/sobol.hpp"

#include <boost/random/sobol.hpp>
#include <cmath>

#include "schema/scramble.hpp"

namespace czsweep::design {
namespace {

/// Far more than tell the points of the largest sweep apart.
constexpr int binary_digits = 40;

/// Owen's nested uniform scramble: each binary digit is flipped, or not, by a hash of those before
/// it. That keeps the points' strata, and makes each point uniformly distributed.
double owen_scrambled(std::uint64_t point, std::uint64_t key) {
    std::uint64_t before = 1;  // The leading 1 tells prefixes of different lengths apart.
    std::uint64_t result = 0;
    for (int place = 63; place > 63 - binary_digits; --place) {
        const std::uint64_t digit = (point >> place) & 1U;
        result = (result << 1U) | (digit ^ (scrambled(before ^ key) & 1U));
        before = (before << 1U) | digit;
    }
    return std::ldexp(static_cast<double>(result) + 0.5, -binary_digits);
}

}  // namespace

std::vector<double> sobol_coordinate(std::size_t coordinate, std::size_t count,
                                     std::uint64_t seed) {
    const std::uint64_t key = scrambled(scrambled(seed + 1) + coordinate);
    boost::random::sobol_engine<std::uint64_t, 64> engine(coordinate + 1);
    std::vector<double> values(count);
    std::uint64_t point = 0;  // The engine skips the origin, without which the strata are uneven.
    for (double& value : values) {
        value = owen_scrambled(point, key);
        for (std::size_t i = 0; i <= coordinate; ++i) {
            point = engine();
        }
    }
    return values;
}

}  // namespace czsweep::design

#include "numerics/root.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

#include "supervision.hpp"

namespace czsweep::numerics {

std::optional<double> root_in(const Function& function, const Bracket& bracket, double accuracy) {
    const auto close = [accuracy](double one, double other) {
        return std::abs(one - other) <= accuracy ||
               boost::math::tools::eps_tolerance<double>()(one, other);
    };
    constexpr std::uintmax_t limit = 200;
    std::uintmax_t calls = limit;
    const auto [left, right] =
        boost::math::tools::toms748_solve(std::cref(function), bracket.low, bracket.high,
                                          bracket.at_low, bracket.at_high, close, calls);
    return calls < limit ? std::optional((left + right) / 2) : std::nullopt;
}

double find_root(const Function& function, double low, double high) {
    const Bracket bracket{low, high, function(low), function(high)};
    if (!(bracket.at_low * bracket.at_high <= 0)) {
        throw RunFailure("a root search found no change of sign");
    }
    const double accuracy = 1e-12 * (high - low) + 1e-15 * std::max(std::abs(low), std::abs(high));
    const auto root = root_in(function, bracket, accuracy);
    if (!root) {
        throw RunFailure("a root search did not converge");
    }
    return *root;
}

}  // namespace czsweep::numerics

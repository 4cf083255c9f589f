#include "converged/root.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

#include "supervision.hpp"

namespace czsweep::converged {

double find_root(const std::function<double(double)>& function, double low, double high) {
    const double at_low = function(low);
    const double at_high = function(high);
    if (!(at_low * at_high <= 0)) {
        throw RunFailure("a root search found no change of sign");
    }
    const double close = 1e-12 * (high - low) + 1e-15 * std::max(std::abs(low), std::abs(high));
    constexpr std::uintmax_t limit = 200;
    std::uintmax_t calls = limit;
    const auto [left, right] = boost::math::tools::toms748_solve(
        function, low, high, at_low, at_high,
        [close](double one, double other) { return std::abs(one - other) <= close; }, calls);
    if (calls >= limit) {
        throw RunFailure("a root search did not converge");
    }
    return (left + right) / 2;
}

}  // namespace czsweep::converged

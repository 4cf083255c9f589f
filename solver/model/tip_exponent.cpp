#include "model/tip_exponent.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/root.hpp"

namespace czsweep::model {

using std::numbers::pi;

double tip_exponent(double beta, double gamma) {
    if (gamma <= 0.5) {
        return 0;
    }
    // Dividing by p removes the root at 0, where the quotient has this limit.
    const double at_zero = -pi * beta * std::cos(pi * gamma);
    const auto quotient = [&](double p) {
        const double left =
            std::pow(std::sin(pi * (0.5 - p)), beta) * std::sin(pi * (gamma - p * beta));
        return p > 0 ? (left - std::sin(pi * gamma)) / p : at_zero;
    };
    return numerics::find_root(quotient, 0, std::min(0.5, gamma / beta));
}

}  // namespace czsweep::model

#include "numerics/gauss.hpp"

#include <boost/math/special_functions/jacobi.hpp>
#include <cmath>

namespace czsweep::numerics {

// From the left of all zeros Newton's method reaches the lowest one monotonically, and each zero
// found is divided out.
std::vector<double> jacobi_zeros(std::size_t n, double alpha, double beta) {
    const auto degree = static_cast<unsigned>(n);
    std::vector<double> zeros;
    while (zeros.size() < n) {
        double x = -1;
        for (double change = 1; change > 1e-15; x += change) {
            const double value = boost::math::jacobi(degree, alpha, beta, x);
            double divided_out = 0;
            for (const double zero : zeros) {
                divided_out += 1 / (x - zero);
            }
            change =
                value / (value * divided_out - boost::math::jacobi_prime(degree, alpha, beta, x));
        }
        zeros.push_back(x);
    }
    return zeros;
}

GaussRule gauss_jacobi(std::size_t n, double exponent) {
    GaussRule rule{jacobi_zeros(n, 0, exponent), {}};
    for (const double x : rule.nodes) {
        const double prime = boost::math::jacobi_prime(static_cast<unsigned>(n), 0.0, exponent, x);
        rule.weights.push_back(std::exp2(exponent + 1) / ((1 - x * x) * prime * prime));
    }
    return rule;
}

}  // namespace czsweep::numerics

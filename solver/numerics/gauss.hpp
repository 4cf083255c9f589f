/// Gauss's quadrature rules on [-1, 1].
#pragma once

#include <cstddef>
#include <vector>

namespace czsweep::numerics {

/// Rising nodes and their weights.
struct GaussRule {
    std::vector<double> nodes;
    std::vector<double> weights;
};

/// The rule of n nodes for the weight (1 + x)^exponent. The exponent 0 gives Legendre's.
[[nodiscard]] GaussRule gauss_jacobi(std::size_t n, double exponent);

/// The zeros of Jacobi's polynomial for the weight (1 - x)^alpha (1 + x)^beta, rising.
[[nodiscard]] std::vector<double> jacobi_zeros(std::size_t n, double alpha, double beta);

}  // namespace czsweep::numerics

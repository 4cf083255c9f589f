/// The sums behind the converged solver's crack opening. Arrays may have any length.
#pragma once

#include <span>

#include "kernels/terms.hpp"

namespace czsweep::kernels {

/// A function at some places.
struct Sampled {
    std::span<const double> x;
    std::span<const double> values;
    std::span<const double> falls;  ///< Minus its slope.
};

/// The sum of weights[i] * (value - values[i]) / (function.x[i] - x), where `value` is the
/// function's at x. A place within 1e-10 |x| of x gives the quotient's limit.
[[nodiscard]] double divided_differences(const Sampled& function, std::span<const double> weights,
                                         double x, double value);

/// The sum over n of series[n](xi[i]) T_n(x[i]), and its derivative by x.
void chebyshev_series(std::span<const Terms> series, std::span<const double> xi,
                      std::span<const double> x, std::span<double> values,
                      std::span<double> slopes);

}  // namespace czsweep::kernels

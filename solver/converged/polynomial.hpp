/// Polynomials of low degree on [-1, 1], where the monomial basis is well enough conditioned.
#pragma once

#include <array>
#include <cstddef>

namespace czsweep::converged {

inline constexpr std::size_t max_terms = 8;

/// Coefficients from the constant term up; unused ones are 0.
using Polynomial = std::array<double, max_terms>;

/// Estrin's scheme, whose chain of dependent operations is half as long as Horner's.
[[nodiscard]] inline double evaluate(const Polynomial& c, double x) {
    const double x2 = x * x;
    return (c[0] + c[1] * x) + x2 * (c[2] + c[3] * x) +
           x2 * x2 * ((c[4] + c[5] * x) + x2 * (c[6] + c[7] * x));
}

[[nodiscard]] inline double slope(const Polynomial& c, double x) {
    double sum = 0;
    for (std::size_t k = max_terms - 1; k > 0; --k) {
        sum = sum * x + static_cast<double>(k) * c[k];
    }
    return sum;
}

/// The integral from 0 to x.
[[nodiscard]] inline double primitive(const Polynomial& c, double x) {
    Polynomial scaled{};
    for (std::size_t k = 0; k < max_terms; ++k) {
        scaled[k] = c[k] * (1.0 / static_cast<double>(k + 1));
    }
    return x * evaluate(scaled, x);
}

/// 1, x, x^2, ...
[[nodiscard]] inline Polynomial powers(double x) {
    const double x2 = x * x;
    const double x4 = x2 * x2;
    return {1, x, x2, x2 * x, x4, x4 * x, x4 * x2, x4 * x2 * x};
}

inline void add_scaled(Polynomial& sum, double factor, const Polynomial& term) {
    for (std::size_t k = 0; k < max_terms; ++k) {
        sum[k] += factor * term[k];
    }
}

}  // namespace czsweep::converged

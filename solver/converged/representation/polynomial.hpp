/// Polynomials of low degree on [-1, 1], where the monomial basis is well enough conditioned.
#pragma once

#include <array>
#include <cstddef>
#include <numeric>

#include "kernels/terms.hpp"

namespace czsweep::converged {

/// Coefficients from the constant term up; unused ones are 0.
using Polynomial = kernels::Terms;

inline constexpr std::size_t max_terms = std::tuple_size_v<Polynomial>;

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

/// The mean from 0 to x, which is the integral over x.
[[nodiscard]] inline Polynomial mean_from_zero(Polynomial c) {
    for (std::size_t k = 0; k < max_terms; ++k) {
        c[k] *= 1.0 / static_cast<double>(k + 1);
    }
    return c;
}

/// 1, x, x^2, ..., each times a factor.
[[nodiscard]] inline Polynomial powers(double x, double factor = 1) {
    const double x2 = x * x;
    const double a = factor * x;
    const double b = factor * x2;
    const double x4 = x2 * x2;
    return {factor, a, b, a * x2, factor * x4, a * x4, b * x4, a * x2 * x4};
}

[[nodiscard]] inline double dot(const Polynomial& one, const Polynomial& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

inline void add_scaled(Polynomial& sum, double factor, const Polynomial& term) {
    for (std::size_t k = 0; k < max_terms; ++k) {
        sum[k] += factor * term[k];
    }
}

}  // namespace czsweep::converged

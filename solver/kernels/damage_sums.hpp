/// Times, damage weights and sums over poles, for the converged solver. Arrays may have any length.
#pragma once

#include <span>

#include "kernels/terms.hpp"

namespace czsweep::kernels {

/// The function exp(polynomial(start + rate * u)), but at least e^-620.
struct Exponential {
    const Terms& polynomial;
    double start;
    double rate;
};

/// Integrates it from edges[i] to edges[i + 1], by three Gauss nodes each, and writes the running
/// sums. There is one edge more than there are integrals.
void integrate_exponential(const Exponential& function, std::span<const double> edges,
                           std::span<double> integrals);

/// Sets weights[i] = exp(logarithms[i]) * ages[i]^exponent, but at least e^-200, and returns their
/// sum.
double age_weights(std::span<const double> logarithms, std::span<const double> ages,
                   double exponent, std::span<double> weights);

/// For each x, the sum of strengths[i] * x / (x + poles[i]). A fraction counts as 1e-75 at least.
void pole_sums(std::span<const double> strengths, std::span<const double> poles,
               std::span<const double> x, std::span<double> sums);

[[nodiscard]] inline double pole_sum(std::span<const double> strengths,
                                     std::span<const double> poles, double x) {
    double sum = 0;
    pole_sums(strengths, poles, {&x, 1}, {&sum, 1});
    return sum;
}

/// One such sum, and its first two derivatives by ln x.
struct PoleSeries {
    double value;
    double slope;
    double curvature;
};
[[nodiscard]] PoleSeries pole_series(std::span<const double> strengths,
                                     std::span<const double> poles, double x);

/// The terms of one such sum, times a factor.
void pole_terms(std::span<const double> strengths, std::span<const double> poles, double x,
                double factor, std::span<double> terms);

/// Describes  by_sum * (the pole sum of weights and ages at x) - by_total * sum(weights),  where
/// each weight varies like its age^exponent.
struct PoleMix {
    double x;
    double by_sum;
    double by_total;
    double exponent;
};

struct PoleSlopes {
    double by_log_x;
    double by_later_ages;  ///< By all the ages together that `by_age` has no room for.
};

/// Writes that function's derivatives by the first so many ln(weight) and ages.
PoleSlopes pole_derivatives(std::span<const double> weights, std::span<const double> ages,
                            const PoleMix& mix, std::span<double> by_log_weight,
                            std::span<double> by_age);

}  // namespace czsweep::kernels

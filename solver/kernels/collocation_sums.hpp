/// The sums in the converged solver's inner loops, in vector instructions. Arrays may have any
/// length.
#pragma once

#include <array>
#include <span>

namespace czsweep::kernels {

/// A polynomial's coefficients, from the constant term up.
using Terms = std::array<double, 8>;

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

/// The derivatives, by the polynomial's coefficients, of the sum of factors[i] times the integral
/// from edges[i] to edges[i + 1].
[[nodiscard]] Terms exponential_moments(const Exponential& function, std::span<const double> edges,
                                        std::span<const double> factors);

/// Sets weights[i] = exp(logarithms[i]) * ages[i]^exponent, but at least e^-200, and returns their
/// sum.
double age_weights(std::span<const double> logarithms, std::span<const double> ages,
                   double exponent, std::span<double> weights);

/// The sum of strengths[i] * x / (x + poles[i]).
[[nodiscard]] double pole_sum(std::span<const double> strengths, std::span<const double> poles,
                              double x);

/// Describes  by_sum * pole_sum(weights, ages, x) - by_total * sum(weights),  where each weight
/// varies like its age^exponent.
struct PoleMix {
    double x;
    double by_sum;
    double by_total;
    double exponent;
};

/// Writes that function's derivatives by each ln(weight) and by each age, and returns the one by
/// ln(x).
double pole_derivatives(std::span<const double> weights, std::span<const double> ages,
                        const PoleMix& mix, std::span<double> by_log_weight,
                        std::span<double> by_age);

/// With D = shift + distances[i], sets log_sums[i] = ln(D + scales[i]) and
/// v[i] = ln(D) - log_sums[i]. The outputs may be the inputs.
void table_coordinates(double shift, std::span<const double> distances,
                       std::span<const double> scales, std::span<double> v,
                       std::span<double> log_sums);

/// values[i] = known[i] + line(xi[i]) + factor * (the sum over k of xi[i]^k table[k](x[i])).
void evaluate_table(std::span<const Terms> table, double factor, const Terms& line,
                    std::span<const double> xi, std::span<const double> x,
                    std::span<const double> known, std::span<double> values);

/// The transpose of `evaluate_table`: adds factor * weights[i] xi[i]^k x[i]^j to table[k][j], and
/// weights[i] xi[i]^k to line[k].
void add_table_moments(std::span<const double> weights, double factor, std::span<const double> xi,
                       std::span<const double> x, std::span<Terms> table, Terms& line);

/// product = left * right, for matrices stored row by row; `right` has so many columns.
void multiply(std::span<const double> left, std::span<const double> right, std::size_t columns,
              std::span<double> product);

}  // namespace czsweep::kernels

/// The converged solver's table of the stress ahead, at many nodes. Arrays may have any length.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/terms.hpp"

namespace czsweep::kernels {

/// With D = shift + distances[i], sets log_sums[i] = ln(D + scales[i]) and
/// v[i] = ln(D) - log_sums[i]. The outputs may be the inputs.
void table_coordinates(double shift, std::span<const double> distances,
                       std::span<const double> scales, std::span<double> v,
                       std::span<double> log_sums);

/// psi(v, xi), laid out as in `converged::StressTable`.
struct Table {
    std::span<const Terms> coefficients;
    std::size_t terms;
    std::size_t terms_in_x;
    std::span<const double> edges;
    std::span<const double> per_half;
    double exponent;  ///< Of the power law below the last edge.
};

/// Describes  known + constant + line(xi) + factor * (psi(v, xi) - log_sum / 2).
struct TableForm {
    Table table;
    double factor;
    const Terms& line;
    double constant;
};

struct TableNodes {
    std::span<const double> xi;
    std::span<const double> v;
    std::span<const double> log_sums;
    std::span<const double> known;
};

/// The form at each node. The output may be one of the inputs.
void evaluate_table(const TableForm& form, const TableNodes& nodes, std::span<double> values);

struct Moments {
    std::span<const Terms> xi_powers;
    std::span<const Terms> x_powers;
    std::span<const double> table_weights;
    std::span<const double> weights;
    std::span<const Terms> age_gradients;
    std::span<const double> by_age;
};

/// The transpose of `evaluate_table`, on one panel: adds table_weights[i] xi[i]^k x[i]^j to
/// table[k][j], and weights[i] xi[i]^k + by_age[i] age_gradients[i][k] to line[k].
void add_moments(const Moments& nodes, std::span<Terms> table, Terms& line);

}  // namespace czsweep::kernels

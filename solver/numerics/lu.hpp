/// Dense linear systems of a few hundred unknowns.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/matrix_product.hpp"

namespace czsweep::numerics {

/// Replaces a square matrix by its LU factors, with partial pivoting, and returns the row that each
/// row in turn was swapped with. A singular matrix leads to numbers that are not finite.
///
/// A header library such as Eigen is held to the oldest vector instructions in a portable build,
/// and takes about twice as long.
[[nodiscard]] std::vector<std::size_t> factor_lu(const kernels::Matrix& matrix);

/// Replaces a right-hand side by the solution.
void solve_lu(const kernels::ConstMatrix& factors, std::span<const std::size_t> swaps,
              std::span<double> values);

}  // namespace czsweep::numerics

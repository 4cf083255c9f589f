#include "numerics/lu.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace czsweep::numerics {
namespace {

using kernels::Matrix;

/// Below this width the recursion gives way to plain loops.
constexpr std::size_t narrow = 4;

/// About half of a width, in whole narrow blocks.
std::size_t half_of(std::size_t width) {
    return (width / narrow + 1) / 2 * narrow;
}

/// Replaces `right` by L^-1 right, for the unit lower triangle L of `square`.
void divide_by_lower(const Matrix& square, const Matrix& right) {
    const std::size_t size = square.rows;
    if (size <= narrow) {
        for (std::size_t i = 1; i < size; ++i) {
            kernels::add_product(-1, square.block(i, 0, 1, i), right.block(0, 0, i, right.columns),
                                 right.block(i, 0, 1, right.columns));
        }
        return;
    }
    const std::size_t half = half_of(size);
    const Matrix top = right.block(0, 0, half, right.columns);
    const Matrix bottom = right.block(half, 0, size - half, right.columns);
    divide_by_lower(square.block(0, 0, half, half), top);
    kernels::add_product(-1, square.block(half, 0, size - half, half), top, bottom);
    divide_by_lower(square.block(half, half, size - half, size - half), bottom);
}

/// Eliminates below the diagonal in a few columns, and changes no others but for swapping rows.
void factor_narrow(const Matrix& a, std::size_t first, std::size_t end,
                   std::vector<std::size_t>& swaps) {
    for (std::size_t k = first; k < end; ++k) {
        std::size_t pivot = k;
        double largest = 0;
        for (std::size_t i = k; i < a.rows; ++i) {
            if (std::abs(a(i, k)) > largest) {
                largest = std::abs(a(i, k));
                pivot = i;
            }
        }
        swaps.push_back(pivot);
        if (pivot != k) {
            std::swap_ranges(a.row(k).begin(), a.row(k).end(), a.row(pivot).begin());
        }
        const double per_pivot = 1 / a(k, k);
        for (std::size_t i = k + 1; i < a.rows; ++i) {
            const double multiple = a(i, k) *= per_pivot;
            for (std::size_t j = k + 1; j < end; ++j) {
                a(i, j) -= multiple * a(k, j);
            }
        }
    }
}

/// Halving the columns puts nearly all of the work into matrix products.
void factor_columns(const Matrix& a, std::size_t first, std::size_t end,
                    std::vector<std::size_t>& swaps) {
    if (end - first <= narrow) {
        factor_narrow(a, first, end, swaps);
        return;
    }
    const std::size_t half = half_of(end - first);
    const std::size_t middle = first + half;
    factor_columns(a, first, middle, swaps);
    const Matrix upper = a.block(first, middle, half, end - middle);
    divide_by_lower(a.block(first, first, half, half), upper);
    kernels::add_product(-1, a.block(middle, first, a.rows - middle, half), upper,
                         a.block(middle, middle, a.rows - middle, end - middle));
    factor_columns(a, middle, end, swaps);
}

double dot(std::span<const double> one, std::span<const double> other) {
    return std::transform_reduce(one.begin(), one.end(), other.begin(), 0.0);
}

}  // namespace

std::vector<std::size_t> factor_lu(const Matrix& matrix) {
    std::vector<std::size_t> swaps;
    swaps.reserve(matrix.rows);
    factor_columns(matrix, 0, matrix.columns, swaps);
    return swaps;
}

void solve_lu(const kernels::ConstMatrix& factors, std::span<const std::size_t> swaps,
              std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
        std::swap(values[i], values[swaps[i]]);
        values[i] -= dot(factors.row(i).first(i), values);
    }
    for (std::size_t i = values.size(); i-- > 0;) {
        values[i] -= dot(factors.row(i).subspan(i + 1), values.subspan(i + 1));
        values[i] /= factors(i, i);
    }
}

}  // namespace czsweep::numerics

/// Products of small dense matrices.
#pragma once

#include <cstddef>
#include <span>

namespace czsweep::kernels {

/// A view of numbers that are stored row by row.
template <class Number>
struct MatrixView {
    Number* data;
    std::size_t rows;
    std::size_t columns;
    std::size_t stride = columns;

    [[nodiscard]] std::span<Number> row(std::size_t i) const {
        return {data + i * stride, columns};
    }
    [[nodiscard]] Number& operator()(std::size_t i, std::size_t j) const {
        return data[i * stride + j];
    }
    /// The part of this size whose first entry is (i, j).
    [[nodiscard]] MatrixView block(std::size_t i, std::size_t j, std::size_t height,
                                   std::size_t width) const {
        return {data + i * stride + j, height, width, stride};
    }
    operator MatrixView<const Number>() const { return {data, rows, columns, stride}; }
};

using Matrix = MatrixView<double>;
using ConstMatrix = MatrixView<const double>;

/// Adds factor * left * right to `product`, which overlaps neither.
void add_product(double factor, const ConstMatrix& left, const ConstMatrix& right,
                 const Matrix& product);

}  // namespace czsweep::kernels

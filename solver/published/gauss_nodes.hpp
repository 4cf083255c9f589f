/// Gauss-Legendre nodes on [0, 1], for quadrature and for interpolation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/lanes.hpp"
#include "numerics/gauss.hpp"

namespace czsweep::published {

template <std::size_t N>
class GaussNodes {
public:
    std::array<double, N> node{};    ///< Ascending.
    std::array<double, N> weight{};  ///< They sum to 1.
    std::array<double, N> scale{};   ///< 1 over the product of a node minus each of the others.

    [[nodiscard]] static const GaussNodes& get() {
        static const GaussNodes nodes;
        return nodes;
    }

    /// The Lagrange basis at z, from products to the left and to the right of each node.
    [[nodiscard]] std::array<double, N> basis(double z) const {
        std::array<double, N> values = scale;
        double left = 1;
        double right = 1;
        for (std::size_t i = 0; i < N; ++i) {
            values[i] *= left;
            left *= z - node[i];
            values[N - 1 - i] *= right;
            right *= z - node[N - 1 - i];
        }
        return values;
    }

    /// The matrix that takes values at the nodes to values at the nodes of the part from `start` to
    /// start + width. From the right, it moves quadrature weights from the part to the whole.
    [[nodiscard]] std::array<double, N * N> restriction(double start, double width) const {
        std::array<double, N * N> matrix{};
        for (std::size_t i = 0; i < N; ++i) {
            std::ranges::copy(basis(start + width * node[i]), &matrix[i * N]);
        }
        return matrix;
    }

private:
    GaussNodes() {
        const numerics::GaussRule rule = numerics::gauss_jacobi(N, 0);
        for (std::size_t i = 0; i < N; ++i) {
            node[i] = (1 + rule.nodes[i]) / 2;
            weight[i] = rule.weights[i] / 2;
        }
        for (std::size_t i = 0; i < N; ++i) {
            scale[i] = 1;
            for (std::size_t j = 0; j < N; ++j) {
                scale[i] /= i == j ? 1 : node[i] - node[j];
            }
        }
    }
};

/// For integrals over an interval of ages that is no longer than its youngest age.
using AgeNodes = GaussNodes<kernels::lanes>;

/// For interpolation along the crack's line.
inline constexpr std::size_t panel_nodes = 16;
using PanelNodes = GaussNodes<panel_nodes>;

}  // namespace czsweep::published

/// Gauss-Legendre nodes on [0, 1], for quadrature and for interpolation.
#pragma once

#include <array>
#include <cstddef>

#include "numerics/gauss.hpp"

namespace czsweep::published {

template <std::size_t N>
class GaussNodes {
public:
    std::array<double, N> node{};    ///< Ascending.
    std::array<double, N> weight{};  ///< They sum to 1.

    [[nodiscard]] static const GaussNodes& get() {
        static const GaussNodes nodes;
        return nodes;
    }

    /// The Lagrange basis at z, from products to the left and to the right of each node.
    [[nodiscard]] std::array<double, N> basis(double z) const {
        std::array<double, N> values = scale_;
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

private:
    GaussNodes() {
        const numerics::GaussRule rule = numerics::gauss_jacobi(N, 0);
        for (std::size_t i = 0; i < N; ++i) {
            node[i] = (1 + rule.nodes[i]) / 2;
            weight[i] = rule.weights[i] / 2;
        }
        for (std::size_t i = 0; i < N; ++i) {
            scale_[i] = 1;
            for (std::size_t j = 0; j < N; ++j) {
                scale_[i] /= i == j ? 1 : node[i] - node[j];
            }
        }
    }

    std::array<double, N> scale_{};
};

}  // namespace czsweep::published

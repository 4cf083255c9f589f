/// Gauss-Legendre nodes on [0, 1], for quadrature and for interpolation.
#pragma once

#include <array>
#include <cstddef>

namespace czsweep::published {

template <std::size_t N>
class GaussNodes {
public:
    static_assert(N % 2 == 0);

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
    GaussNodes();  // For N = 8 and 16.

    std::array<double, N> scale_{};
};

}  // namespace czsweep::published

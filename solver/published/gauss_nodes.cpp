#include "published/gauss_nodes.hpp"

#include <boost/math/special_functions/legendre.hpp>

namespace czsweep::published {

template <std::size_t N>
GaussNodes<N>::GaussNodes() {
    const auto zeros = boost::math::legendre_p_zeros<double>(N);
    for (std::size_t i = 0; i < N / 2; ++i) {
        const double z = zeros[i];
        const double slope = boost::math::legendre_p_prime(N, z);
        node[N / 2 + i] = (1 + z) / 2;
        node[N / 2 - 1 - i] = (1 - z) / 2;
        weight[N / 2 + i] = weight[N / 2 - 1 - i] = 1 / ((1 - z * z) * slope * slope);
    }
    for (std::size_t i = 0; i < N; ++i) {
        scale_[i] = 1;
        for (std::size_t j = 0; j < N; ++j) {
            scale_[i] /= i == j ? 1 : node[i] - node[j];
        }
    }
}

template GaussNodes<8>::GaussNodes();
template GaussNodes<16>::GaussNodes();

}  // namespace czsweep::published

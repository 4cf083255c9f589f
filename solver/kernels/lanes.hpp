/// The length that the vector kernels work in.
#pragma once

#include <cstddef>

namespace czsweep::kernels {

/// Arrays that a kernel runs along hold a multiple of this many numbers, so no loop has a tail.
/// They need no alignment, and results do not depend on it.
inline constexpr std::size_t lanes = 8;

[[nodiscard]] constexpr std::size_t padded(std::size_t size) {
    return (size + lanes - 1) / lanes * lanes;
}

}  // namespace czsweep::kernels

/// The polynomials that the kernels work with.
#pragma once

#include <array>

namespace czsweep::kernels {

/// A polynomial's coefficients, from the constant term up.
using Terms = std::array<double, 8>;

}  // namespace czsweep::kernels

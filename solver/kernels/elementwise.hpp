/// Elementary functions over arrays of any length, in vector instructions. NaN stays NaN.
#pragma once

#include <span>

namespace czsweep::kernels {

/// Replaces each value by its exponential, with the argument kept within +-700.
void apply_exp(std::span<double> values);

/// Replaces each value by exp(value) - 1, with the argument kept within +-700.
void apply_expm1(std::span<double> values);

/// Replaces each value by its logarithm. A negative one gives NaN, and 0 gives about -746.
void apply_log(std::span<double> values);

/// Replaces each value, which is above -1, by ln(1 + value).
void apply_log1p(std::span<double> values);

}  // namespace czsweep::kernels

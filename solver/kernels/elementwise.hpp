/// Elementary functions over arrays of any length, in vector instructions.
#pragma once

#include <span>

namespace czsweep::kernels {

/// Replaces each value by its exponential, with the argument kept within +-700.
void apply_exp(std::span<double> values);

/// Replaces each value by exp(value) - 1, with the argument kept within +-700.
void apply_expm1(std::span<double> values);

/// Replaces each value, which must be above 0, by its logarithm.
void apply_log(std::span<double> values);

}  // namespace czsweep::kernels

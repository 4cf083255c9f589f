/// Sums over a point's stress history. Every span's size is a multiple of `lanes`.
#pragma once

#include <cstddef>
#include <span>

namespace czsweep::kernels {

/// Replaces each value v by v^exponent, for exponent > 0. Values that are not positive give 0, and
/// powers are capped at 1e290.
void raise(std::span<double> values, double exponent);

/// Multiplies each weight by its age^exponent, for positive ages, and returns their new sum.
double weigh_by_age(std::span<double> weights, std::span<const double> ages, double exponent);

/// The sum of strength / (age + shift). Unlike `pole_sums` it has no floor under its terms, which
/// steps as short as 1e-250 need.
[[nodiscard]] double cauchy_sum(std::span<const double> strengths, std::span<const double> ages,
                                double shift);

/// Adds left * right to `product`. All are stored by rows, and those of `right` and `product` are
/// `lanes` long. The size of `left` is free. The fixed width makes it faster than `add_product`.
void add_narrow_product(std::span<const double> left, std::span<const double> right,
                        std::span<double> product);

}  // namespace czsweep::kernels

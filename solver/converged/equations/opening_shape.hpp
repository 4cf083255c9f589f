/// The zone's elastic opening over a whole step, which creep has to look back on.
#pragma once

#include <span>

#include "converged/equations/profile.hpp"

namespace czsweep::converged {

/// Fits the shape to the profiles at a step's collocation nodes.
[[nodiscard]] OpeningShape fit_opening_shape(std::span<const Profile> profiles, const Rule& nodes,
                                             const Scheme& scheme);

/// Writes the shape at each (xi, rho), and its derivative by rho.
void evaluate_shape(const OpeningShape& shape, std::span<const double> xi,
                    std::span<const double> rho, const Scheme& scheme, std::span<double> values,
                    std::span<double> slopes);

}  // namespace czsweep::converged

/// Absolute moduli: those that make shares of a table's terms, and those that a file only states.
#pragma once

#include <optional>

#include "prony/series.hpp"

namespace czsweep::prony {

/// In the unit of the series' first term. A modulus without a unit is taken to be in that unit.
[[nodiscard]] double modulus_of(const Stated& modulus, const WrittenSeries& series,
                                const Request& request);

/// For a series of moduli: E0, or G0 for shear terms, in the unit of the first term. Every
/// statement of it, or of E_inf = E0 - sum E_i, must agree.
[[nodiscard]] StatedModulus instantaneous_modulus(const WrittenSeries& series,
                                                  const Request& request);

/// The stiffness of the solid, if the file or the request gives it.
[[nodiscard]] std::optional<Moduli> moduli_of(const WrittenSeries& series, double sum_of_shares,
                                              const Request& request);

}  // namespace czsweep::prony

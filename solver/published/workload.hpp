/// How much work a run is, and the limits on it.
#pragma once

#include <string>

#include "czsweep/solver.hpp"

namespace czsweep::published {

/// Throws `RunFailure` if a run has more steps, or more of them within one zone, than the limits.
void enforce_limits(const Parameters& parameters, double steps, double steps_in_zone);

/// Throws the same for a run that is forecast to pass a limit.
void refuse_if_hopeless(const Parameters& parameters);

/// A number for a message, such as "3.8e-04".
[[nodiscard]] std::string two_digits(double value);

}  // namespace czsweep::published

/// How much work a run is, and the limits on it.
#pragma once

#include <string>

#include "czsweep/solver.hpp"

namespace czsweep::published {

/// Throws `RunFailure` for a run that is forecast to pass the limit on steps, or that on the steps
/// which one point spends in the zone.
void refuse_if_hopeless(const Parameters& parameters);

/// Throws the same for a run that has outgrown its forecast, at twice the limits.
void enforce_limits(const Parameters& parameters, double steps, double steps_in_zone);

/// A number for a message, such as "3.8e-04".
[[nodiscard]] std::string two_digits(double value);

}  // namespace czsweep::published

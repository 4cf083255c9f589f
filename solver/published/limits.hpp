/// The limits on the number of steps: too many fail a run, and too few earn it a caution.
#pragma once

#include <cstdint>
#include <string>

#include "czsweep/solver.hpp"

namespace czsweep::published {

/// Throws `RunFailure` for a run that is forecast to pass the limit on steps, or that on the steps
/// which one point spends in the zone.
void refuse_if_over_limits(const Parameters& parameters);

/// Throws the same for a run that has outgrown its forecast, at twice the limits.
void enforce_limits(const Parameters& parameters, double steps, double steps_in_zone);

/// The message for a run that took `whole_steps` before the delay time, or before `t_end` if its
/// crack never started. Empty if they are enough.
[[nodiscard]] std::string caution(const Parameters& parameters, std::int64_t whole_steps,
                                  bool crack_started);

}  // namespace czsweep::published

/// From a grid point to a run.
#pragma once

#include "schema/run.hpp"

namespace czsweep::planning {

/// True if the run uses the key, going by its material, its solver, its laws and its units.
[[nodiscard]] bool applies(const Key& key, const Run& run);

/// Given the keys that the user set, fills in the defaults, blanks what does not apply, and derives
/// beta or gamma, the load of a `stress_rate`, and the normalised form of physical inputs.
void complete(Run& run);

/// A complete run with this value, or NaN, for the key that it seeks, and all that follows from it.
/// Any other run stays as it is.
[[nodiscard]] Run with_sought_value(Run run, double value);

/// The same with a value that gives some sound plate: for checks, estimates, and a search's start.
[[nodiscard]] Run with_stand_in(const Run& run);

}  // namespace czsweep::planning

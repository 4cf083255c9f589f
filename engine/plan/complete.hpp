/// From a grid point to a run.
#pragma once

#include "schema/run.hpp"

namespace czsweep::planning {

/// True if the run uses the key, going by its material, its solver, its laws and its units.
[[nodiscard]] bool applies(const Key& key, const Run& run);

/// Given the keys that the user set, fills in the defaults, blanks what does not apply, and derives
/// beta or gamma, the load of a `stress_rate`, and the normalised form of physical inputs.
void complete(Run& run);

}  // namespace czsweep::planning

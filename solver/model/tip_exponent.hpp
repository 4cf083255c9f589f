/// The stress close to the zone's tip, where the equations have no scale of their own.
#pragma once

namespace czsweep::model {

/// p in sigma ~ distance^-p, on both sides of the tip. It is 0 for gamma <= 1/2, and otherwise
/// the root in (0, 1/2) of cos(pi p)^beta sin(pi (gamma - p beta)) = sin(pi gamma).
[[nodiscard]] double tip_exponent(double beta, double gamma);

}  // namespace czsweep::model

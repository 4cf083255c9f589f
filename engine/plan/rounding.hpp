/// Taking rounding error off computed values, so that they equal the values that users type.
#pragma once

namespace czsweep::planning {

/// The double nearest to x written with 12 significant digits.
[[nodiscard]] double rounded(double x);

/// For an x that is a product or quotient of typed numbers: the decimal of up to 12 digits,
/// or else the simple fraction, that is within three roundings of it. If there is none, x itself.
[[nodiscard]] double tidied(double x);

}  // namespace czsweep::planning

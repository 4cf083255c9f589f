/// Bracketed roots.
#pragma once

#include <functional>

namespace czsweep::converged {

/// A root of a function that changes sign between the two ends, to twelve digits of the bracket.
/// Throws RunFailure if there is none to be found.
[[nodiscard]] double find_root(const std::function<double(double)>& function, double low,
                               double high);

}  // namespace czsweep::converged

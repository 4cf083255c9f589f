/// Bracketed roots.
#pragma once

#include <functional>
#include <optional>

namespace czsweep::numerics {

using Function = std::function<double(double)>;

/// Two places, and a function's values there, which differ in sign.
struct Bracket {
    double low;
    double high;
    double at_low;
    double at_high;
};

/// The root in the bracket, to within `accuracy` or else to rounding. None if the search does not
/// converge.
[[nodiscard]] std::optional<double> root_in(const Function& function, const Bracket& bracket,
                                            double accuracy = 0);

/// A root of a function that changes sign between the two ends, to twelve digits of the bracket.
/// Throws RunFailure if there is none to be found.
[[nodiscard]] double find_root(const Function& function, double low, double high);

}  // namespace czsweep::numerics

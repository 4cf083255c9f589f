/// The limit and the order of convergence of values computed with ever smaller steps.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "czsweep/solver.hpp"

namespace czsweep {

struct Extrapolation {
    /// Aitken's, from the three finest steps. NaN unless the values bear it out.
    double limit = not_applicable;
    /// For each step but the first: the slope of ln |value - limit| against ln h since the last.
    std::vector<double> orders;
    /// Why there is no limit, or a caution about it.
    std::string note;
};

/// `steps` fall, and `values` are finite.
[[nodiscard]] Extrapolation extrapolate(std::span<const double> steps,
                                        std::span<const double> values);

}  // namespace czsweep

/// What the tests of the published scheme share.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <string>

#include "czsweep/solver.hpp"

namespace czsweep::test {

inline constexpr double inf = std::numeric_limits<double>::infinity();
inline constexpr Material materials[] = {Material::elastic, Material::viscoelastic};

/// NaN if either is, so that no bound holds for it.
inline double relative_error(double value, double expected) {
    return std::abs(value / expected - 1);
}

inline Solution solved(const Parameters& parameters, Histories histories = Histories::tips) {
    Solution solution = solve(parameters, {histories});
    INFO("b = ", parameters.b, ", beta = ", parameters.beta, ": ", solution.message);
    REQUIRE(solution.outcome == Outcome::ok);
    return solution;
}

inline bool mentions(const Solution& solution, const std::string& words) {
    return solution.message.find(words) != std::string::npos;
}

}  // namespace czsweep::test

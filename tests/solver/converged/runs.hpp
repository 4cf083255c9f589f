/// Runs that a test expects to succeed.
#pragma once

#include <doctest/doctest.h>

#include "box.hpp"

namespace czsweep::testing {

inline Solution solved(const Parameters& parameters, Histories histories = Histories::tips) {
    Solution solution = solve(parameters, {histories});
    INFO(describe(parameters), ": ", solution.message);
    REQUIRE(solution.outcome == Outcome::ok);
    return solution;
}

}  // namespace czsweep::testing

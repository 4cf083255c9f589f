#include "czsweep/solver.hpp"

namespace czsweep {

Solution solve(const Parameters& parameters, const Options& /*options*/) {
    Solution solution;
    const auto error = check(parameters);
    solution.message = error ? error->cause : "this build has no solver for these parameters";
    return solution;
}

double estimated_cost(const Parameters& /*parameters*/) {
    return 0;
}

}  // namespace czsweep

#include <exception>
#include <new>
#include <string>
#include <utility>

#include "converged/converged.hpp"
#include "czsweep/solver.hpp"
#include "published/published.hpp"
#include "supervision.hpp"

namespace czsweep {
namespace {

Solution without_result(Outcome outcome, std::string message) {
    Solution solution;
    solution.outcome = outcome;
    solution.message = std::move(message);
    return solution;
}

}  // namespace

struct Solver::Memory {
    converged::StationarySteps converged;
};

Solver::Solver() = default;
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Solution Solver::solve(const Parameters& parameters, const Options& options) {
    if (const auto error = check(parameters)) {
        return without_result(Outcome::failed, error->cause);
    }
    try {
        if (!memory_) {
            memory_ = std::make_unique<Memory>();
        }
        return parameters.h ? published::solve(parameters, options)
                            : converged::solve(parameters, options, memory_->converged);
    } catch (const RunStopped&) {
        return without_result(Outcome::stopped, "stopped on request");
    } catch (const RunFailure& failure) {
        return without_result(Outcome::failed, failure.what());
    } catch (const std::bad_alloc&) {
        return without_result(Outcome::failed, std::string("out of memory; use fewer threads") +
                                                   (parameters.h ? " or a larger h" : ""));
    } catch (const std::exception& error) {
        return without_result(Outcome::failed, std::string("numerical failure: ") + error.what());
    }
}

Solution solve(const Parameters& parameters, const Options& options) {
    return Solver().solve(parameters, options);
}

double estimated_cost(const Parameters& parameters) {
    if (check(parameters)) {
        return 0;
    }
    return parameters.h ? published::estimated_cost(parameters)
                        : converged::estimated_cost(parameters);
}

}  // namespace czsweep

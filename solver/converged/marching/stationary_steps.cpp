#include "converged/marching/stationary_steps.hpp"

#include <algorithm>
#include <utility>

namespace czsweep::converged {
namespace {

/// Enough for the passes of several runs, in about 2 MB.
constexpr std::size_t kept_steps = 48;

}  // namespace

const std::optional<SolvedStep>& StationarySteps::solve(SegmentCache& cache, const Step& guess,
                                                        const Options& options) {
    const Scheme& scheme = cache.accepted().scheme();
    Problem problem{scheme.parameters.b, scheme.parameters.beta,  scheme.resolution.accuracy,
                    scheme.log_unit,     cache.accepted().time(), guess.bottom(),
                    guess.top,           guess.log_rate,          guess.ahead.coefficients};
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& entry) { return entry.problem == problem; });
    if (found != entries_.end()) {
        entries_.splice(entries_.begin(), entries_, found);
        ++reused_;
        return found->solved;
    }
    std::optional<SolvedStep> solved = solve_step(cache, guess, options);
    if (solved) {
        solved->last_zone.reset();  // It points into this run's accepted.
    }
    entries_.push_front({std::move(problem), std::move(solved)});
    if (entries_.size() > kept_steps) {
        entries_.pop_back();
    }
    return entries_.front().solved;
}

}  // namespace czsweep::converged

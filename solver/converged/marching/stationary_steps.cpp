#include "converged/marching/stationary_steps.hpp"

#include <algorithm>
#include <utility>

namespace czsweep::converged {
namespace {

/// Enough for the passes of several runs, in about 2 MB.
constexpr std::size_t kept_steps = 48;

/// Resets the parameters that are known to leave a stationary zone as it is. Any other keeps runs
/// apart, so a new one is safe until it is listed here.
Parameters acting_on_zone(Parameters parameters) {
    const Parameters usual;
    parameters.material = usual.material;
    parameters.m = usual.m;
    parameters.theta = usual.theta;
    parameters.creep_terms = usual.creep_terms;
    parameters.creep_exponent = usual.creep_exponent;
    parameters.creep_theta = usual.creep_theta;
    parameters.delta_c = usual.delta_c;
    parameters.rupture_length = usual.rupture_length;
    parameters.t_end = usual.t_end;
    parameters.tolerance = usual.tolerance;
    return parameters;
}

}  // namespace

const std::optional<SolvedStep>& StationarySteps::solve(AcceptedPanels& panels, const Step& guess,
                                                        WorkLimit& work) {
    const Scheme& scheme = panels.accepted().scheme();
    Problem problem{acting_on_zone(scheme.parameters),
                    scheme.load.corners(),
                    scheme.resolution.accuracy,
                    scheme.log_unit,
                    panels.accepted().time(),
                    guess.bottom(),
                    guess.top,
                    guess.log_rate,
                    guess.ahead.coefficients};
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& entry) { return entry.problem == problem; });
    if (found != entries_.end()) {
        entries_.splice(entries_.begin(), entries_, found);
        ++reused_;
        return found->solved;
    }
    std::optional<SolvedStep> solved = solve_step(panels, guess, CrackCondition::held, work);
    if (solved) {
        solved->last_zone.reset();  // It points into this run's steps.
    }
    entries_.push_front({std::move(problem), std::move(solved)});
    if (entries_.size() > kept_steps) {
        entries_.pop_back();
    }
    return entries_.front().solved;
}

}  // namespace czsweep::converged

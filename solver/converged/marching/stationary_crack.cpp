#include "converged/marching/stationary_crack.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "converged/collocation/predictor.hpp"
#include "converged/collocation/step_error.hpp"
#include "converged/equations/creep_integral.hpp"

namespace czsweep::converged {
namespace {

/// The run's first step may err by so many times the accuracy in the delay time, by a bound that is
/// far from sharp. It ends at this share of the earliest event's Z at the latest.
constexpr double first_step_error = 1.5;
constexpr double latest_first_step = 1.0 / 8;
/// A starting step has no solution if it changes the zone by less than the error of the step
/// before, so it is tried at these multiples of its distance.
constexpr std::array stationary_distance_factors = {1.0, 5.0, 25.0, 125.0};
/// Its time is rough, and later steps make up for that. So one in which the crack would start is
/// cut to this share of the zone times the accuracy.
constexpr double share_before_start = 0.5;

}  // namespace

double StationaryCrack::first_step_end() const {
    const Scheme& scheme = panels_->accepted().scheme();
    // It errs by about Z, and that error fades like Z again.
    const double least = scheme.least_event;
    const double small =
        first_step_error * scheme.resolution.accuracy / std::max(1.0, scheme.damage.b);
    // It also needs a load that is constant, or in proportion to t.
    const model::LoadPath& path = scheme.load;
    const double steady_time = std::min(
        path.until_corner({}), path.load(0.0) > 0 ? small / path.growth_rate({}) : HUGE_VAL);
    return std::min(
        {least * latest_first_step, std::sqrt(small) * std::sqrt(least),
         std::exp(2 / scheme.damage.b * path.least_log_life_used(std::log(steady_time)))});
}

std::optional<SolvedStep> StationaryCrack::solve(const Step& guess) {
    const AcceptedSteps& accepted = panels_->accepted();
    const std::optional<SolvedStep>& kept = kept_->solve(*panels_, guess, *work_);
    if (!kept) {
        return std::nullopt;
    }
    SolvedStep solved{kept->step, kept->error};
    if (creep_matters(accepted, solved.step)) {
        add_stationary_creep(solved.step, kept->profiles, kept->last_rate_change, accepted);
        solved.error = std::max(solved.error, step_error(solved.step, accepted));
    }
    return solved;
}

std::optional<Step> StationaryCrack::solve_over(const Step& source, double distance) {
    for (const double factor : stationary_distance_factors) {
        if (std::optional<SolvedStep> solved = solve(predict_starting_step(
                source, factor * distance, std::nullopt, panels_->accepted()))) {
            return std::move(solved->step);
        }
    }
    return std::nullopt;
}

std::optional<StartingStep> StationaryCrack::starting_step(const Step& source, double distance) {
    const Scheme& scheme = panels_->accepted().scheme();
    const Step& last = panels_->accepted().last();
    const auto opening_after = [](const Step& step) {
        return std::exp(evaluate(step.log_opening, step.xi(step.top)));
    };
    std::optional<Step> step = solve_over(source, distance);
    if (const double least = share_before_start * scheme.resolution.accuracy * last.span(last.top);
        step && opening_after(*step) > scheme.parameters.delta_c && distance > least) {
        step = solve_over(source, least);
    }
    if (!step) {
        return std::nullopt;
    }
    const std::optional<SolvedStep> shorter = solve(predict_shorter(*step));
    Step next_source = shorter ? with_slopes(*step, shorter->step) : *step;
    // The opening is linear in the load, which a quick rise may multiply within the step.
    step->log_opening =
        fit_over_way([before = opening_after(last), after = opening_after(*step)](double share) {
            return std::log(std::lerp(before, after, share));
        });
    return StartingStep{std::move(step), std::move(next_source)};
}

}  // namespace czsweep::converged

// The unknown is x = ln(value / reference). Each solved life is turned into the x that `LifeModel`
// gives for it, and the miss is that x less the one for the target. It rises with x, with a slope
// near 1, and its root is found by interpolation, with bisection as a safeguard.
#include "design/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "design/life_model.hpp"

namespace czsweep::design {
namespace {

/// The search aims for this share of the tolerance, which leaves the rest to the solver.
constexpr double aim = 0.25;
/// The solver's error is not smooth. After so many lives within the tolerance, the best will do.
constexpr int most_near_misses = 3;
constexpr int most_solves = 60;
constexpr int most_failed_solves = 4;
/// After a failed solve, the next is this far on in x, if there is no good one to go back towards.
constexpr double step_past_failure = 0.05;
/// Until the root is bracketed, a step is at most so many times the miss or the step before.
constexpr double most_growth = 4;
/// Over a bracket as narrow as this share of the tolerance, a life that still differs has a jump.
constexpr double width_of_jump = 1e-4;
/// Two lives give a slope if they differ by so many times the tolerance.
constexpr double resolved_difference = 4;

struct Trial {
    double x;
    double life;  ///< In seconds.
    double miss;
};

std::string with_unit(double value, Dimension dimension) {
    const DisplayUnit unit = readable_unit(dimension, {&value, 1});
    return fmt::format("{:.6g} {}", value / unit.in_si, unit.name);
}

/// The x at which the polynomial x(miss) through the trials has no miss.
double inverse_interpolation(std::span<const Trial> trials) {
    double shift = 0;
    for (const Trial& trial : trials) {
        double weight = 1;
        for (const Trial& other : trials) {
            weight *= &other == &trial ? 1 : other.miss / (other.miss - trial.miss);
        }
        shift += weight * (trial.x - trials.back().x);
    }
    return trials.back().x + shift;
}

class Search {
public:
    Search(const Question& question, const Plate& reference)
        : question_(question),
          key_(keys[question.sought]),
          time_scale_(reference.time_scale),
          tolerance_(reference.parameters.tolerance),
          model_(question.sought, reference.parameters) {}

    Answer run(const Solve& solve, const Options& options) {
        if (const std::optional<std::string> limits = limits_of_life()) {
            return out_of_reach(*limits);
        }
        target_x_ = model_x(question_.target_life);
        // Full histories cost more than one more solve.
        const Options trial_options{std::min(options.histories, Histories::tips),
                                    options.should_stop};
        Solution best_solution;
        int failed_solves = 0;
        for (double x = target_x_; !has_converged();) {
            if (solves_ == most_solves) {
                return failure(fmt::format("the search for {} did not converge in {} solves",
                                           key_.name, most_solves));
            }
            if (below_ && above_ && above_->x - below_->x < width_of_jump * tolerance_) {
                return out_of_reach(describe_jump());
            }
            const Plate plate = question_.plate_with(value_at(x));
            Solution solution = solve(plate.parameters, trial_options);
            ++solves_;
            const double life = solution.rupture_time * plate.time_scale;
            if (solution.outcome == Outcome::ok && std::isnormal(life)) {
                if (add({x, life, model_x(life) - target_x_})) {
                    best_solution = std::move(solution);
                }
                x = next_x();
            } else if (solution.outcome == Outcome::stopped ||
                       ++failed_solves == most_failed_solves) {
                return unsolved_at(x, solution);
            } else {
                x = best_ ? (x + best_->x) / 2 : x + step_past_failure * failed_solves;
            }
        }
        if (options.histories != trial_options.histories) {
            best_solution = solve(question_.plate_with(value_at(best_->x)).parameters, options);
            if (best_solution.outcome != Outcome::ok) {
                return unsolved_at(best_->x, best_solution);
            }
        }
        const double error = error_of_best(best_solution.rupture_time_error);
        return {std::move(best_solution), false, value_at(best_->x), error, solves_};
    }

private:
    [[nodiscard]] double value_at(double x) const { return question_.reference * std::exp(x); }

    [[nodiscard]] double model_x(double life) const {
        return model_.log_value_for(life / time_scale_);
    }

    [[nodiscard]] double residual(const Trial& trial) const {
        return std::abs(trial.life / question_.target_life - 1);
    }

    /// Which lives are possible, if the target is not among them. A load can be as low as need be,
    /// but no flaw is so small that the plate outlasts the uncracked one.
    [[nodiscard]] std::optional<std::string> limits_of_life() const {
        const double target = question_.target_life;
        const double shortest = model_.uncracked().start_of_load() * time_scale_;
        const double longest = question_.sought == key_index("load")
                                   ? HUGE_VAL
                                   : model_.uncracked().life() * time_scale_;
        if (target > shortest && target < longest * (1 - tolerance_)) {
            return std::nullopt;
        }
        const std::string above =
            fmt::format("above {}, when the load begins", with_unit(shortest, Dimension::time));
        const std::string below = fmt::format("below {}, the life of an uncracked plate",
                                              with_unit(longest, Dimension::time));
        return fmt::format(
            "the possible lives are {}{}",
            std::isinf(longest) ? above
            : shortest > 0      ? above + ", and " + below
                                : below,
            target > shortest && target < longest ? ", by more than the tolerance" : "");
    }

    [[nodiscard]] std::string describe_jump() const {
        const auto [shorter, longer] = std::minmax(below_->life, above_->life);
        return fmt::format("the life jumps from {} to {} at {}, so none between is possible",
                           with_unit(shorter, Dimension::time), with_unit(longer, Dimension::time),
                           with_unit(value_at(below_->x), key_.dimension));
    }

    [[nodiscard]] Answer failure(std::string message) const {
        Answer answer{.solves = solves_};
        answer.solution.message = std::move(message);
        return answer;
    }

    [[nodiscard]] Answer out_of_reach(const std::string& limits) const {
        Answer answer =
            failure(fmt::format("no {} gives a life of {}: {}", key_.name,
                                with_unit(question_.target_life, Dimension::time), limits));
        answer.is_out_of_reach = true;
        return answer;
    }

    [[nodiscard]] Answer unsolved_at(double x, const Solution& solution) const {
        Answer answer = failure(fmt::format("the search could not solve the plate with {} = {}: {}",
                                            key_.name, with_unit(value_at(x), key_.dimension),
                                            solution.outcome == Outcome::ok
                                                ? "its life is beyond double precision"
                                                : solution.message));
        if (solution.outcome == Outcome::stopped) {
            answer.solution.outcome = Outcome::stopped;
        }
        return answer;
    }

    /// True if it is the best so far. Once there is a bracket, every trial lies within it.
    bool add(const Trial& trial) {
        trials_.push_back(trial);
        (trial.miss < 0 ? below_ : above_) = trial;
        near_misses_ += residual(trial) <= tolerance_ ? 1 : 0;
        const bool is_best = !best_ || std::abs(std::log(trial.life / question_.target_life)) <
                                           std::abs(std::log(best_->life / question_.target_life));
        best_ = is_best ? trial : best_;
        return is_best;
    }

    [[nodiscard]] bool has_converged() const {
        const bool is_as_near_as_possible =
            near_misses_ >= most_near_misses ||
            (below_ && above_ && above_->x - below_->x < width_of_jump * tolerance_);
        return best_ && residual(*best_) <= (is_as_near_as_possible ? 1 : aim) * tolerance_;
    }

    [[nodiscard]] double next_x() const {
        const std::span<const Trial> all(trials_);
        const Trial& last = all.back();
        if (all.size() == 1) {
            return last.x - last.miss;
        }
        const auto is_possible = [&](double x) {
            return (!below_ || x > below_->x) && (!above_ || x < above_->x) && std::isfinite(x);
        };
        double x = inverse_interpolation(all.last(std::min<std::size_t>(all.size(), 3)));
        if (!is_possible(x)) {
            x = inverse_interpolation(all.last(2));
        }
        if (below_ && above_) {
            const bool is_slow =
                all.size() > 2 && std::abs(last.miss) > std::abs(all[all.size() - 3].miss) / 2;
            return is_possible(x) && !is_slow ? x : (below_->x + above_->x) / 2;
        }
        const double longest =
            most_growth * std::max(std::abs(last.miss), std::abs(last.x - all[all.size() - 2].x));
        return is_possible(x) && std::abs(x - last.x) < longest
                   ? x
                   : last.x - std::copysign(longest, last.miss);
    }

    /// The slope of the miss, from the nearest trial whose life is clearly another.
    [[nodiscard]] double slope_at_best() const {
        double slope = 1;
        double nearest = HUGE_VAL;
        for (const Trial& trial : trials_) {
            const double distance = std::abs(trial.x - best_->x);
            if (residual(trial) > resolved_difference * tolerance_ && distance < nearest) {
                slope = std::abs(trial.miss - best_->miss) / distance;
                nearest = distance;
            }
        }
        return slope;
    }

    /// The true life of the best plate is within the solver's error of the computed one.
    [[nodiscard]] double error_of_best(double error_of_life) const {
        const auto miss_at = [&](double factor) {
            return std::abs(model_x(best_->life * factor) - target_x_);
        };
        return std::expm1(std::max(miss_at(1 - error_of_life), miss_at(1 + error_of_life)) /
                          slope_at_best());
    }

    const Question& question_;
    const Key& key_;
    double time_scale_;  ///< Of the reference plate.
    double tolerance_;
    LifeModel model_;
    double target_x_ = 0;
    std::vector<Trial> trials_;
    std::optional<Trial> best_;
    std::optional<Trial> below_;  ///< The latest with a negative miss.
    std::optional<Trial> above_;
    int near_misses_ = 0;
    int solves_ = 0;
};

}  // namespace

Answer search(const Question& question, const Solve& solve, const Options& options) {
    return Search(question, question.plate_with(question.reference)).run(solve, options);
}

}  // namespace czsweep::design

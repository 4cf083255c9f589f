#include "converged/marching/march.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <sstream>
#include <string>
#include <utility>

#include "converged/collocation/newton.hpp"
#include "converged/collocation/predictor.hpp"
#include "converged/collocation/step_error.hpp"
#include "converged/marching/events.hpp"
#include "converged/marching/longest_zone.hpp"
#include "converged/marching/opening_ahead.hpp"
#include "converged/marching/starting_step.hpp"
#include "converged/marching/stationary_crack.hpp"
#include "converged/marching/step_size_controller.hpp"
#include "converged/representation/time_range.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// `WorkLimit` does not count stationary steps, of which each part of the load needs a few dozen.
constexpr std::size_t most_stationary_attempts = 200;
/// A rejected step whose error is below this still predicts better than the last accepted one.
constexpr double useful_error = 30;

// A step is solved again to end at an event that lies in it, or this share of it past its end. That
// is repeated at most so often, until the two are the third of these apart, as a share of the step.
constexpr double event_lookahead = 0.05;
constexpr int most_event_passes = 5;
constexpr double event_closeness = 1e-3;
/// At the delay time, the error of going that last way along the polynomials must also be below
/// this share of the aim.
constexpr double event_error_share = 0.3;
/// A sliver of a step would have a rate made of noise, so it is at least this share of the last.
constexpr double shortest_event_step = 0.02;

/// A change of accuracy has all nodes laid again, so it is made only for this factor or more. It
/// also shifts the equations a little, so it waits for a starting step, or one that crosses this
/// share of the zone.
constexpr double least_loosening = 10;
constexpr double least_share_to_loosen = 0.1;
/// The zone's length at rupture is often quoted, so the last step is solved to this many times the
/// aim.
constexpr double final_accuracy_over_aim = 4;

class March {
public:
    March(AcceptedSteps& accepted, const PassPlan& plan, StationarySteps& stationary,
          WorkLimit& work, const StepObserver& observer)
        : accepted_(accepted),
          scheme_(accepted.scheme()),
          plan_(plan),
          work_(work),
          observer_(observer),
          panels_(accepted),
          stationary_(panels_, stationary, work),
          controller_(accepted) {}

    PassResult run() {
        take_first_step();
        for (std::size_t attempt = 0; !over_; ++attempt) {
            if (last().stationary && attempt / most_stationary_attempts > accepted_.now().corner) {
                fail("it needs too many steps");
            }
            attempt_step();
        }
        result_.aim = accepted_.aim();
        if (result_.ending != Ending::uncracked_life) {
            const LongestZone longest = longest_zone(accepted_);
            result_.cz_length_max = longest.length;
            result_.cz_length_max_accuracy =
                std::max(longest.accuracy, result_.cz_length_max_accuracy);
        }
        return result_;
    }

private:
    [[nodiscard]] const Step& last() const { return accepted_.last(); }
    [[nodiscard]] double time() const { return scheme_.model_time(accepted_.time()); }

    [[noreturn]] void fail(const std::string& cause) const {
        std::ostringstream text;
        text << "the converged solver gave up";
        if (!accepted_.steps().empty()) {
            text << " at t = " << time();
        }
        throw RunFailure(text.str() + ": " + cause);
    }

    [[nodiscard]] std::optional<SolvedStep> solve(Step guess) {
        if (guess.stationary) {
            return stationary_.solve(guess);
        }
        std::optional<SolvedStep> solved =
            solve_step(panels_, std::move(guess), CrackCondition::critical, work_);
        if (solved && solved->error < largest_step_error && heals(solved->step, accepted_)) {
            return std::nullopt;
        }
        return solved;
    }

    void take_first_step() {
        const double z = stationary_.first_step_end();
        if (!(z > 1e-200)) {
            fail("the zone at the delay time or at t_end is too small for a double");
        }
        std::optional<SolvedStep> solved = solve(predict_first_step(accepted_, std::log(z)));
        if (!solved) {
            fail("Newton's method failed in the first step");
        }
        accept(std::move(solved->step), {});
        controller_.start_stage(false);
    }

    void loosen_accuracy() {
        const double accuracy = plan_.earlier.accuracy_after(accepted_);
        if (accuracy > least_loosening * scheme_.resolution.accuracy) {
            accepted_.set_accuracy(accuracy);
        }
    }

    /// False if the accuracy serves as it is.
    bool tighten_for_rupture() {
        const double accuracy = final_accuracy_over_aim * accepted_.aim();
        if (scheme_.resolution.accuracy <= accuracy) {
            return false;
        }
        accepted_.set_accuracy(accuracy);
        return true;
    }

    void attempt_step() {
        if (!last().stationary && !source_ &&
            accepted_.steps().back().extent > least_share_to_loosen * last().span(last().top)) {
            loosen_accuracy();
        }
        const double bottom = last().top;
        const double length = controller_.next_length(plan_.earlier.delay_tip());
        if (controller_.aims_at_rupture()) {
            tighten_for_rupture();
        }
        const Step& source = source_ ? *source_ : last();
        Step guess = predict_step(source, bottom, bottom + length, accepted_);
        if (const double corner = corner_in(guess, 0, scheme_); corner < guess.top) {
            guess = predict_step(source, bottom, event_top(corner), accepted_);
            controller_.limit_to(guess.length());
        }
        std::optional<SolvedStep> solved = solve(std::move(guess));
        if (solved && solved->error < largest_step_error) {
            controller_.after_success(solved->error);
            end_at_event(std::move(solved->step));
        } else {
            controller_.after_rejection(solved ? solved->error : HUGE_VAL);
            source_ =
                solved && solved->error < useful_error ? std::move(solved->step) : start_source_;
        }
        if (!over_ && controller_.is_blocked()) {
            begin_stage();
        }
    }

    /// Where a step should end for an event at y.
    [[nodiscard]] double event_top(double y) const {
        return std::max(y, last().top + shortest_event_step * std::min(1.0, last().length()));
    }

    /// A step is most accurate at its end, so one with an event in it, or just past it, is solved
    /// again to end there.
    void end_at_event(Step step) {
        const double bottom = step.bottom();
        const auto look = [&] {
            return find_event(step, event_lookahead * step.length(), accepted_);
        };
        Crossing crossing = look();
        if (crossing.event == Event::rupture && crossing.y > bottom + shortest_event_step &&
            tighten_for_rupture()) {
            if (auto again = solve(predict_step(step, bottom, crossing.y, accepted_));
                again && again->error < hopeless_step_error) {
                step = std::move(again->step);
                crossing = look();
            }
        }
        for (int pass = 0; crossing.event != Event::none && pass < most_event_passes; ++pass) {
            const double top = event_top(crossing.y);
            const double miss = std::abs(top - step.top);
            // The delay time varies like the power b of the opening.
            const double error =
                crossing.event == Event::start
                    ? miss * opening_slope_error(step) * std::max(1.0, scheme_.damage.b)
                    : 0;
            if (miss < event_closeness * step.length() &&
                error < event_error_share * accepted_.aim()) {
                break;
            }
            std::optional<SolvedStep> again = solve(predict_step(step, bottom, top, accepted_));
            if (!again || again->error > hopeless_step_error) {
                controller_.limit_to((top - bottom) / 2);
                return;
            }
            const Step before = std::exchange(step, std::move(again->step));
            crossing = look();
            if (crossing.event == Event::start && pass > 0) {
                // Where creep sets in within the step, its polynomials have a poor slope at its
                // end.
                const double rise = evaluate(step.log_opening, 1) - evaluate(before.log_opening, 1);
                const double lack =
                    std::log(scheme_.parameters.delta_c) - evaluate(step.log_opening, 1);
                crossing.y = step.top + lack / rise * (step.top - before.top);
            }
            controller_.limit_to(step.length());
        }
        accept(std::move(step), crossing);
    }

    void accept(Step step, const Crossing& crossing) {
        if (crossing.event != Event::none) {
            step.top = std::max(crossing.y, step.bottom() + 1e-9);
        }
        if (step.log_end_rate() < lowest_log_rate) {
            fail("its time steps became too small for a double");
        }
        if (observer_) {
            observer_(step);
        }
        const std::optional<KnownJump> jump =
            crossing.event == Event::start ? jump_at_delay(panels_, step) : std::nullopt;
        accepted_.append(std::move(step), crossing.event == Event::corner);
        source_.reset();
        start_source_.reset();

        if (crossing.event == Event::start) {
            start_crack(jump);
        } else if (crossing.event == Event::corner) {
            if (controller_.is_sharp_corner()) {
                begin_stage();
            }
        } else if (crossing.event == Event::rupture) {
            end(Ending::rupture, time());
        } else if (crossing.event == Event::t_end) {
            end(Ending::t_end, not_applicable);
        } else if (crossing.event == Event::uncracked_life) {
            end_near_uncracked_life();
        } else if (const auto limit = rupture_limit(accepted_)) {
            result_.limit_error = limit->error;
            end(Ending::limit, limit->time);
        } else if (const double left = longest_time_left(accepted_);
                   left < plan_.negligible_time * time() &&
                   load_at(time() + left) < (1 + plan_.negligible_time) * load_at(time())) {
            end(Ending::times_known, time());
        }
    }

    /// At a time from now on. A step in the load may be shorter than the rounding of that time.
    [[nodiscard]] double load_at(double later) const {
        const model::LoadPath& path = scheme_.load;
        return path.load(path.located(accepted_.now().later(std::max(0.0, later - time()))));
    }

    void end(Ending ending, double rupture_time) {
        result_.ending = ending;
        result_.rupture_time = rupture_time;
        result_.rupture_load = std::isnan(rupture_time) ? not_applicable : load_at(rupture_time);
        over_ = true;
    }

    /// What has not happened yet happens between now and the end of that life.
    void end_near_uncracked_life() {
        const double life = std::max(scheme_.life(), time());
        const double middle = (life + time()) / 2;
        result_.limit_error = 1 - middle / life;
        if (last().stationary) {
            result_.delay_time = middle;
            result_.delay_load = load_at(middle);
        }
        end(Ending::uncracked_life, lasts_as_long_as_plate(scheme_.parameters) ? life : middle);
    }

    void start_crack(const std::optional<KnownJump>& jump) {
        const double z = last().tip(last().top);
        const double crack = jump ? jump->tips.crack : 0;
        if (time() < std::numeric_limits<double>::min()) {
            throw RunFailure(
                "the delay time is below 1e-308 of the uncracked life, too small for a double");
        }
        result_.delay_time = time();
        result_.delay_load = load_at(time());
        result_.cz_length_at_delay = z / (std::sqrt(1 + z) + 1);
        result_.crack_jump = crack / (std::sqrt(1 + crack) + 1);
        if (1 + result_.crack_jump >= scheme_.parameters.rupture_length) {
            end(Ending::jump, time());
        } else {
            take_starting_step(jump ? &*jump : nullptr);
        }
    }

    void begin_stage() {
        if (!last().stationary) {
            take_starting_step(nullptr);
            return;
        }
        std::optional<StartingStep> start = stationary_.starting_step(
            start_source_ ? *start_source_ : last(), controller_.starting_distance());
        if (!start || !start->step) {
            fail("Newton's method failed at a corner of the load");
        }
        accept_starting_step(std::move(*start->step), std::move(start->source));
    }

    void take_starting_step(const KnownJump* jump) {
        // A known jump comes with a zone on the present nodes.
        if (jump == nullptr) {
            loosen_accuracy();
        }
        const double distance = controller_.starting_distance(
            jump != nullptr ? std::optional(jump->tips.span) : std::nullopt);
        std::optional<StartingStep> start =
            find_starting_step(panels_, start_source_ ? *start_source_ : last(), distance,
                               controller_.starting_time(), jump, work_);
        if (!start) {
            fail("Newton's method failed where the crack starts or jumps");
        }
        if (!start->step) {
            // The zone may have grown a little more, in the time that the step would have taken.
            result_.cz_length_max_accuracy = std::sqrt(scheme_.resolution.accuracy);
            end(Ending::jump, time());
            return;
        }
        accept_starting_step(std::move(*start->step), std::move(start->source));
    }

    void accept_starting_step(Step step, Step source) {
        const bool jumped = starts_with_jump(step, last());
        // It cannot be solved again to end at an event, but it is short enough to trim.
        const Crossing crossing = find_event(step, 0, accepted_);
        accept(std::move(step), crossing);
        if (crossing.event == Event::none) {
            controller_.start_stage(jumped);
            source_ = start_source_ = std::move(source);
        }
    }

    AcceptedSteps& accepted_;
    const Scheme& scheme_;
    const PassPlan& plan_;
    WorkLimit& work_;
    const StepObserver& observer_;
    AcceptedPanels panels_;
    StationaryCrack stationary_;
    StepSizeController controller_;
    PassResult result_;
    bool over_ = false;
    /// What to predict from in place of the last step, if that is a starting step.
    std::optional<Step> start_source_;
    std::optional<Step> source_;  ///< The same, or a rejected step.
};

}  // namespace

PassResult march(AcceptedSteps& accepted, const PassPlan& plan, StationarySteps& stationary,
                 WorkLimit& work, const StepObserver& observer) {
    return March(accepted, plan, stationary, work, observer).run();
}

}  // namespace czsweep::converged

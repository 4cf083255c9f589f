#include "converged/march.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>
#include <string>
#include <utility>

#include "converged/events.hpp"
#include "converged/guess.hpp"
#include "converged/newton.hpp"
#include "converged/step_error.hpp"
#include "converged/tip_stress.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

constexpr int max_attempts = 600;
constexpr int max_idle_restarts = 12;
constexpr double longest_step = 4;
/// Below this, the kernels' floor under dt/dy would distort the times.
constexpr double lowest_log_rate = -590;

class March {
public:
    March(Chronicle& chronicle, const Options& options, const StepObserver& observer)
        : chronicle_(chronicle),
          scheme_(chronicle.scheme()),
          aim_(scheme_.resolution.accuracy),
          options_(options),
          observer_(observer),
          wake_(chronicle) {}

    Course run() {
        // The first step errs by about Z, and that error fades like Z again.
        const double least = scheme_.least_event;
        const double small =
            0.1 * scheme_.resolution.accuracy / std::max(1.0, scheme_.parameters.b);
        const double z = std::min(least / 8, std::sqrt(small) * std::sqrt(least));
        if (!(z > 1e-200)) {
            fail("the zone at the delay time or at t_end is too small for a double");
        }
        if (!open_stage(guess_first_step(chronicle_, std::log(z)))) {
            fail("Newton's method failed in the first step");
        }
        for (int attempt = 0; !over_; ++attempt) {
            if (attempt == max_attempts) {
                fail("it needs more than " + std::to_string(max_attempts) + " steps");
            }
            attempt_step();
        }
        return course_;
    }

private:
    [[nodiscard]] const Step& last() const { return chronicle_.steps().back().step; }
    [[nodiscard]] double time() const { return scheme_.model_time(chronicle_.time()); }

    [[noreturn]] void fail(const std::string& cause) const {
        std::ostringstream text;
        text << "the converged solver gave up";
        if (!chronicle_.steps().empty()) {
            text << " at t = " << time();
        }
        throw RunFailure(text.str() + ": " + cause);
    }

    void accept(Step step, Collocation equations) {
        const double log_rate = evaluate(step.log_rate, step.xi(step.top));
        if (log_rate < lowest_log_rate) {
            fail("its time steps became too small for a double; gamma is too low or b too high");
        }
        const double log_zone_time = log_rate + step.log_span(step.top) - step.top;
        log_zone_time_ =
            step.opens_stage && jumped_ ? log_zone_time : std::max(log_zone_time_, log_zone_time);
        fit_tip_stress(step, equations, scheme_);
        if (observer_) {
            observer_(step);
        }
        last_equations_ = std::move(equations);
        chronicle_.append(std::move(step));
        rejected_.reset();
    }

    /// False if it fails, or if its rate falls more than e^most_drop below the guess.
    bool open_stage(Step step, double most_drop = HUGE_VAL) {
        const double guessed = step.log_rate[0];
        std::optional<Collocation> equations = solve_step(wake_, step, options_);
        if (!equations || step.log_rate[0] < guessed - most_drop) {
            return false;
        }
        // A first step cannot be solved again to end at an event, but it is short enough to trim.
        const Crossing crossing = find_event(step, 0, chronicle_);
        length_ = step.stage == 0 ? 2 : 1;
        caution_ = 0;
        finish_step(std::move(step), std::move(*equations), crossing);
        return true;
    }

    /// The solution has a kink where the crack reaches the stage's origin. After a jump it is a
    /// sharp peak of dt/dy, which a long step could miss and still look smooth.
    [[nodiscard]] double room_before_origin() const {
        const double way = last().log_span(last().top) - last().top;
        if (last().stage == 0 || way <= 0) {
            return longest_step;
        }
        const double least = jumped_ ? std::pow(scheme_.resolution.accuracy, 0.25) : 1.2;
        return std::max({way - 0.9, 0.75 * way, least});
    }

    void attempt_step() {
        const double bottom = last().top;
        length_ = std::min(length_, room_before_origin());
        Step step = guess_step(rejected_ ? *rejected_ : last(), bottom, bottom + length_, scheme_);
        std::optional<Collocation> equations = solve_step(wake_, step, options_);
        const double error = equations ? step_error(step, chronicle_) : HUGE_VAL;
        const double factor =
            0.85 * std::pow(error, -1 / static_cast<double>(scheme_.radau.size() - 1));
        if (!(error < largest_step_error)) {
            length_ *= equations ? std::clamp(factor, 0.3, 0.7) : 0.35;
            caution_ = equations ? 1 : 2;
            rejected_ = equations && error < 30 ? std::optional(std::move(step)) : std::nullopt;
            pass_fold();
            return;
        }
        length_ = std::min(length_ * std::min(factor, caution_ > 0 ? 1.0 : 2.5), longest_step);
        caution_ = std::max(0, caution_ - 1);
        end_at_event(std::move(step), std::move(equations));
    }

    /// A step is most accurate at its end, so one with an event in it, or just past it, is solved
    /// again to end there.
    void end_at_event(Step step, std::optional<Collocation> equations) {
        const double bottom = step.bottom();
        const auto look = [&] { return find_event(step, 0.05 * step.length(), chronicle_); };
        Crossing crossing = look();
        for (int pass = 0; crossing.event != Event::none && pass < 4; ++pass) {
            // A sliver of a step would have a rate made of noise.
            const double top = std::max(crossing.y, bottom + 0.02 * std::min(1.0, last().length()));
            // The jump is worked out at the last node, so that must be at the start itself.
            const double close = crossing.event == Event::start ? 3 * aim_ : 1e-3 * step.length();
            if (std::abs(top - step.top) < close) {
                break;
            }
            step = guess_step(step, bottom, top, scheme_);
            equations = solve_step(wake_, step, options_);
            if (!equations || step_error(step, chronicle_) > 4 * largest_step_error) {
                length_ = 0.5 * (top - bottom);
                rejected_.reset();
                return;
            }
            crossing = look();
            length_ = std::min(length_, step.length());
        }
        finish_step(std::move(step), std::move(*equations), crossing);
    }

    void finish_step(Step step, Collocation equations, const Crossing& crossing) {
        if (crossing.event != Event::none) {
            step.top = std::max(crossing.y, step.bottom() + 1e-9);
        }
        accept(std::move(step), std::move(equations));
        if (crossing.event == Event::start) {
            start_crack();
        } else if (crossing.event == Event::rupture) {
            end(Ending::rupture, time());
        } else if (crossing.event == Event::t_end) {
            end(Ending::t_end, not_applicable);
        } else if (const auto limit = rupture_limit(chronicle_)) {
            course_.limit_error = limit->error;
            end(Ending::limit, limit->time);
        }
    }

    void end(Ending ending, double rupture_time) {
        course_.ending = ending;
        course_.rupture_time = rupture_time;
        over_ = true;
    }

    [[nodiscard]] const Zone& last_zone() const {
        return last_equations_->zone(last_equations_->nodes().size() - 1);
    }

    void start_crack() {
        const double z = last().tip(last().top);
        course_.delay_time = time();
        if (course_.delay_time >= 1) {
            fail("the crack starts too close to t = 1, when the whole plate fails");
        }
        course_.cz_length_at_delay = z / (std::sqrt(1 + z) + 1);
        // Creep always puts a dip before a jump, but one so shallow is gone in no time.
        const double barrier =
            0.1 * scheme_.resolution.accuracy / std::max(1.0, scheme_.parameters.b);
        const double jump = jump_distance(last_zone(), barrier, chronicle_);
        const double advance = jump * std::exp(last().top - last_zone().y());
        course_.crack_jump = advance / (std::sqrt(1 + advance) + 1);
        restart(jump);
    }

    /// The share of the zone that the tip crosses in no time to speak of. Its last speed would
    /// mislead, as that grows without bound towards a fold, so its lowest since a jump is taken.
    [[nodiscard]] double brief_share() const {
        return scheme_.resolution.accuracy * std::exp(std::log(chronicle_.time()) - log_zone_time_);
    }

    /// The jump that a fold just ahead would lead to. The dip in the opening before it must be
    /// one that closes in a short way and a short time.
    [[nodiscard]] double imminent_jump() const {
        const double barrier = std::min(10 * scheme_.resolution.first_step,
                                        brief_share() / std::max(1.0, scheme_.parameters.b / 2));
        return jump_distance(last_zone(), barrier, chronicle_);
    }

    /// A moving crack can come to a fold, where its speed is infinite and it jumps. The steps
    /// shrink towards it, and once they are short enough the jump is taken.
    void pass_fold() {
        if (last().stage == 0) {
            if (length_ < 1e-3) {
                fail("its steps became too short");
            }
            return;
        }
        const double share = length_ * std::exp(last().top - last().log_span(last().top));
        const double shortest = scheme_.resolution.first_step;
        if (share > 3 * shortest || length_ > 0.1) {
            return;
        }
        const double jump = imminent_jump();
        if (jump > 0 || length_ < (last().opens_stage ? 0.03 : 1e-4) ||
            (shortest < brief_share() && share < shortest / 2)) {
            restart(jump);
        }
    }

    /// After a jump the rest of the run takes about the share (a/c)^b of the time so far, with a
    /// from before the jump. Where that is small, less accuracy serves, within a bound that keeps
    /// the history good.
    void coarsen(double span_over_c_squared) {
        const double share = std::pow(1 - span_over_c_squared, scheme_.parameters.b / 2);
        time_left_ *= share;
        // Passes with the same accuracy would hide its error, unless the time left is below that.
        const double loosest = std::clamp(30 * aim_, time_left_ < aim_ ? 1e-4 : 0, 3e-3);
        const double accuracy = std::min(scheme_.resolution.accuracy / (4 * share), loosest);
        if (accuracy > scheme_.resolution.accuracy) {
            chronicle_.set_accuracy(accuracy);
        }
    }

    /// Opens a new stage, after the crack's tip has jumped by so much in the last zone.
    void restart(double jump) {
        const Zone& zone = last_zone();
        const Profile remaining(zone, last().span(zone.y()) - jump, scheme_);
        const double span = remaining.span() * last().span(last().top) / last().span(zone.y());
        if (std::sqrt(1 + last().tip(last().top) - span) >= scheme_.parameters.rupture_length) {
            end(Ending::jump, time());
            return;
        }
        // Every stage makes the later steps dearer, so a march of first steps alone must end.
        idle_restarts_ = jump == 0 && last().opens_stage ? idle_restarts_ + 1 : 0;
        if (idle_restarts_ > max_idle_restarts) {
            fail("it cannot get past a place where the crack nearly jumps");
        }
        jumped_ = jump > 0;
        if (jumped_) {
            coarsen(last().span(last().top) / (1 + last().tip(last().top)));
        }
        // The time of a first step can be off by a percent or so, unless a jump has made it nil.
        const double usual =
            std::min(scheme_.resolution.first_step, jumped_ ? 1 : 200 * brief_share());
        // A first step fails if it holds a fold. Shorter ones creep up on it, and longer ones
        // stride over it, which is harmless only if they are brief. No two passes may end up with
        // the same size, or they would share its error.
        for (const double factor : {1.0, 0.1, 3.0, 0.01, 10.0, 0.001}) {
            const double share = factor * usual;
            if (factor > 1 && jump == 0 && share > brief_share()) {
                continue;
            }
            // Or it finds the state after the fold, and skips the time that it takes to get there.
            const bool may_skip = jumped_ || share < brief_share() || factor < 0.01;
            if (open_stage(guess_restart(chronicle_, remaining, span, share, jumped_),
                           may_skip ? HUGE_VAL : 5)) {
                return;
            }
            if (const double late = jump == 0 ? imminent_jump() : 0; late > 0) {
                restart(late);
                return;
            }
        }
        fail("Newton's method failed where the crack starts or jumps");
    }

    Chronicle& chronicle_;
    const Scheme& scheme_;
    double aim_;  ///< The accuracy that the pass starts with.
    const Options& options_;
    const StepObserver& observer_;
    Wake wake_;
    Course course_;
    bool over_ = false;
    bool jumped_ = false;               ///< Whether this stage began with a jump.
    double log_zone_time_ = -HUGE_VAL;  ///< ln of the longest time for one zone since a jump.
    double time_left_ = 1;              ///< As a share of the time so far, judged from the jumps.
    double length_ = 1;
    int caution_ = 0;        ///< For so many more steps the length may not grow.
    int idle_restarts_ = 0;  ///< Stages in a row that got no further than their first step.
    std::optional<Step> rejected_;
    std::optional<Collocation> last_equations_;
};

}  // namespace

Course march(Chronicle& chronicle, const Options& options, const StepObserver& observer) {
    return March(chronicle, options, observer).run();
}

}  // namespace czsweep::converged

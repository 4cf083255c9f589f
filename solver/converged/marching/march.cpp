#include "converged/marching/march.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>
#include <string>
#include <utility>

#include "converged/collocation/newton.hpp"
#include "converged/collocation/predictor.hpp"
#include "converged/collocation/step_error.hpp"
#include "converged/equations/creep_integral.hpp"
#include "converged/marching/events.hpp"
#include "converged/marching/jumps.hpp"
#include "converged/marching/step_size_controller.hpp"
#include "converged/representation/time_range.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

constexpr int max_attempts = 600;

class March {
public:
    March(AcceptedSteps& accepted, StationarySteps& stationary, const Options& options,
          const StepObserver& observer)
        : accepted_(accepted),
          scheme_(accepted.scheme()),
          stationary_(stationary),
          options_(options),
          observer_(observer),
          cache_(accepted),
          jumps_(accepted) {}

    PassResult run() {
        // The first step errs by about Z, and that error fades like Z again.
        const double least = scheme_.least_event;
        const double small =
            0.1 * scheme_.resolution.accuracy / std::max(1.0, scheme_.parameters.b);
        const double z = std::min(least / 8, std::sqrt(small) * std::sqrt(least));
        if (!(z > 1e-200)) {
            fail("the zone at the delay time or at t_end is too small for a double");
        }
        if (!start_stage(predict_first_step(accepted_, std::log(z)), HUGE_VAL)) {
            fail("Newton's method failed in the first step");
        }
        for (int attempt = 0; !over_; ++attempt) {
            if (attempt == max_attempts) {
                fail("it needs more than " + std::to_string(max_attempts) + " steps");
            }
            attempt_step();
        }
        return result_;
    }

private:
    [[nodiscard]] const Step& last() const { return accepted_.last(); }
    [[nodiscard]] double time() const { return scheme_.model_time(accepted_.time()); }

    [[nodiscard]] const Zone& last_zone() const {
        if (!last_zone_) {
            fail("the crack starts in a step that was not solved for it");
        }
        return *last_zone_;
    }

    /// Only its error takes a time to 1.
    void require_intact_plate() const {
        if (time() >= 1) {
            throw RunFailure(
                "the converged solver gave up too close to t = 1, when the whole plate fails; "
                "lower delta_c or t_end");
        }
    }

    [[noreturn]] void fail(const std::string& cause) const {
        std::ostringstream text;
        text << "the converged solver gave up";
        if (!accepted_.steps().empty()) {
            require_intact_plate();
            text << " at t = " << time();
        }
        throw RunFailure(text.str() + ": " + cause);
    }

    void add_creep(SolvedStep& solved, std::span<const Profile> profiles) const {
        if (solved.step.stage == 0 && scheme_.creeps) {
            add_stationary_creep(solved.step, profiles, accepted_);
            solved.error = std::max(solved.error, step_error(solved.step, accepted_));
        }
    }

    [[nodiscard]] std::optional<SolvedStep> solve(Step guess) {
        std::optional<SolvedStep> solved = solve_step(cache_, std::move(guess), options_);
        if (solved) {
            add_creep(*solved, solved->profiles);
        }
        return solved;
    }

    /// A stationary step may come from another run, and so has no zone.
    [[nodiscard]] std::optional<SolvedStep> solve_or_reuse(Step guess) {
        if (guess.stage > 0) {
            return solve(std::move(guess));
        }
        const std::optional<SolvedStep>& kept = stationary_.solve(cache_, guess, options_);
        if (!kept) {
            return std::nullopt;
        }
        SolvedStep solved{kept->step, kept->error};
        add_creep(solved, kept->profiles);
        return solved;
    }

    /// False if it fails, or if its rate falls more than e^most_drop below the guess.
    bool start_stage(Step guess, double most_drop) {
        const double lowest = guess.log_rate[0] - most_drop;
        std::optional<SolvedStep> solved = solve_or_reuse(std::move(guess));
        if (!solved || solved->step.log_rate[0] < lowest) {
            return false;
        }
        controller_.start_stage(solved->step);
        // A first step cannot be solved again to end at an event, but it is short enough to trim.
        const Crossing crossing = find_event(solved->step, 0, accepted_);
        accept(std::move(*solved), crossing);
        return true;
    }

    void attempt_step() {
        controller_.prepare(last(), jumps_.jumped(), scheme_);
        const double bottom = last().top;
        std::optional<SolvedStep> solved = solve_or_reuse(predict_step(
            rejected_ ? *rejected_ : last(), bottom, bottom + controller_.length(), scheme_));
        rejected_.reset();
        if (solved && solved->error < largest_step_error) {
            controller_.after_success(solved->error, scheme_);
            end_at_event(std::move(*solved));
            return;
        }
        controller_.after_rejection(solved ? solved->error : HUGE_VAL, scheme_);
        if (solved && solved->error < 30) {
            rejected_ = std::move(solved->step);
        }
        if (last().stage == 0) {
            if (controller_.length() < 1e-3) {
                fail("its steps became too short");
            }
        } else if (const auto jump = jumps_.at_obstacle(last_zone(), controller_.length())) {
            restart(*jump);
        }
    }

    /// A step is most accurate at its end, so one with an event in it, or just past it, is solved
    /// again to end there.
    void end_at_event(SolvedStep solved) {
        const Step& step = solved.step;
        const double bottom = step.bottom();
        const auto look = [&] { return find_event(step, 0.05 * step.length(), accepted_); };
        Crossing crossing = look();
        for (int pass = 0; crossing.event != Event::none && pass < 4; ++pass) {
            // A sliver of a step would have a rate made of noise.
            const double top = std::max(crossing.y, bottom + 0.02 * std::min(1.0, last().length()));
            // The jump is worked out at the last node, so that must be at the start itself.
            const double close = crossing.event == Event::start ? 3 * scheme_.resolution.accuracy
                                                                : 1e-3 * step.length();
            if (std::abs(top - step.top) < close && solved.last_zone) {
                break;
            }
            std::optional<SolvedStep> again = solve(predict_step(step, bottom, top, scheme_));
            if (!again || again->error > 4 * largest_step_error) {
                controller_.limit_to(0.5 * (top - bottom));
                return;
            }
            solved = std::move(*again);
            crossing = look();
            controller_.limit_to(step.length());
        }
        accept(std::move(solved), crossing);
    }

    void accept(SolvedStep solved, const Crossing& crossing) {
        Step& step = solved.step;
        if (crossing.event != Event::none) {
            step.top = std::max(crossing.y, step.bottom() + 1e-9);
        }
        if (step.log_end_rate() < lowest_log_rate) {
            fail("its time steps became too small for a double; gamma is too low or b too high");
        }
        jumps_.watch(step);
        if (observer_) {
            observer_(step);
        }
        last_zone_ = std::move(solved.last_zone);
        accepted_.append(std::move(step));
        rejected_.reset();

        if (crossing.event == Event::start) {
            start_crack();
        } else if (crossing.event == Event::rupture) {
            end(Ending::rupture, time());
        } else if (crossing.event == Event::t_end) {
            end(Ending::t_end, not_applicable);
        } else if (const auto limit = rupture_limit(accepted_)) {
            result_.limit_error = limit->error;
            end(Ending::limit, limit->time);
        }
    }

    void end(Ending ending, double rupture_time) {
        result_.ending = ending;
        result_.rupture_time = rupture_time;
        over_ = true;
    }

    void start_crack() {
        const double z = last().tip(last().top);
        require_intact_plate();
        result_.delay_time = time();
        result_.cz_length_at_delay = z / (std::sqrt(1 + z) + 1);
        const auto [jump, kick] = jumps_.at_start(last_zone());
        const double advance = jump * std::exp(last().top - last_zone().y());
        result_.crack_jump = advance / (std::sqrt(1 + advance) + 1);
        restart(jump + kick);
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
        result_.jumped |= jump > 0;
        accepted_.set_accuracy(jumps_.begin_stage(jump));
        if (jumps_.stuck()) {
            fail("it cannot get past a place where the crack nearly jumps");
        }
        for (const FirstStep& first : jumps_.first_steps()) {
            if (start_stage(guess_restart(accepted_, remaining, span, first.share, jump > 0),
                            first.most_drop)) {
                return;
            }
            if (const double late = jump == 0 ? jumps_.imminent(zone) : 0; late > 0) {
                restart(late);
                return;
            }
        }
        fail("Newton's method failed where the crack starts or jumps");
    }

    AcceptedSteps& accepted_;
    const Scheme& scheme_;
    StationarySteps& stationary_;
    const Options& options_;
    const StepObserver& observer_;
    SegmentCache cache_;
    StepSizeController controller_;
    Jumps jumps_;
    PassResult result_;
    bool over_ = false;
    std::optional<Step> rejected_;  ///< A better source of guesses than the last step.
    std::optional<Zone> last_zone_;
};

}  // namespace

PassResult march(AcceptedSteps& accepted, StationarySteps& stationary, const Options& options,
                 const StepObserver& observer) {
    return March(accepted, stationary, options, observer).run();
}

}  // namespace czsweep::converged

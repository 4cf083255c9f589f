#include "converged/marching/starting_step.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "converged/collocation/predictor.hpp"
#include "converged/marching/opening_ahead.hpp"

namespace czsweep::converged {
namespace {

/// A step that fails, or whose time is too uncertain, is tried again at these multiples of its
/// distance.
constexpr std::array distance_factors = {1.0, 0.1, 0.01, 3.0, 0.001};
/// One in which the crack stands grows by this factor until it moves, up to this share of the zone.
constexpr double stop_growth = 3;
constexpr double longest_stop = 0.02;

/// While the opening stays too large, each trial goes so many times further past the place where it
/// would close if no time passed, but at most multiplies the advance so far by this.
constexpr double search_growth = 4;
constexpr int most_trials = 40;
/// Near a fold the crack's speed says little, so the first trial advances by this at most.
constexpr double longest_steady_advance = 0.1;
/// How often a move of the crack's tip is halved if Newton's method fails at its end.
constexpr int most_halvings = 3;
/// Newton's method is tried once ln(dt/dy) differs by less than this over the bracket. If it never
/// converges, bisection ends at the second of these.
constexpr double newton_rate_range = 3;
constexpr double narrowest_bracket = 0.01;
/// The equations are exponential in ln(dt/dy) on the slow side, so an iterate that overshoots would
/// be long in coming back. None takes more than this many times the expected time, or
/// has its ln(dt/dy) more than the second of these above a known bound.
constexpr double longest_time = 30;
constexpr double rate_margin = 0.5;
/// The step's time errs by about this share if the crack is at most so many times as fast as the
/// zone's tip. A runaway grows exponentially, and the step skips all powers of e but the last. Each
/// takes up to the third of these times as long as the step.
constexpr double smooth_time_error = 0.2;
constexpr double smooth_speed = 20;
constexpr double runaway_time_error = 3;

/// The step with the crack's tip held at one place.
struct Trial {
    SolvedStep solved;

    [[nodiscard]] const Step& step() const { return solved.step; }
    [[nodiscard]] double kappa() const { return evaluate(step().kappa, 1); }
    [[nodiscard]] double log_rate() const { return step().log_end_rate(); }
};

class Search {
public:
    Search(AcceptedPanels& panels, double distance, double time, WorkLimit& work)
        : panels_(panels),
          accepted_(panels.accepted()),
          work_(work),
          distance_(distance),
          highest_log_rate_(std::log(longest_time * time)) {
        start_from(accepted_.last().tips(accepted_.last().top));
        const double a = accepted_.scheme().parameters.rupture_length;
        const double span = start_.c_squared() + distance - a * a;
        rupture_kappa_ = span > 0 ? Tips{a * a - 1, span}.kappa() : -HUGE_VAL;
    }

    [[nodiscard]] std::optional<StartingStep> run(const Step& source, const KnownJump* jump) {
        std::optional<Trial> trial = solve(jump != nullptr ? after(*jump) : continuing(source),
                                           CrackCondition::held, highest_log_rate_);
        if (!trial) {
            return std::nullopt;
        }
        return excess(*trial) > 0 ? advance(std::move(*trial)) : retreat(std::move(*trial));
    }

private:
    void start_from(const Tips& tips) {
        start_ = tips;
        standing_kappa_ = Tips{tips.crack, tips.span + distance_}.kappa();
    }

    [[nodiscard]] Step after(const KnownJump& jump) {
        start_from(jump.tips);
        return predict_after_jump(jump.zone, jump.tips, distance_, accepted_);
    }

    [[nodiscard]] Step continuing(const Step& source) const {
        const double steady = slope(source.kappa, source.xi(source.top)) / source.half * distance_ /
                              std::exp(source.top);
        const double advance = source.stationary ? 0 : standing_kappa_ - start_.kappa() - steady;
        return predict_starting_step(
            source, distance_,
            steady_path(start_.kappa(),
                        standing_kappa_ - std::clamp(advance, 0.0, longest_steady_advance)),
            accepted_);
    }

    [[nodiscard]] double excess(const Trial& trial) const {
        return evaluate(trial.step().log_opening, 1) -
               std::log(accepted_.scheme().parameters.delta_c);
    }

    [[nodiscard]] std::optional<Trial> solve(Step guess, CrackCondition condition,
                                             double highest_log_rate) {
        std::optional<SolvedStep> solved =
            solve_step(panels_, std::move(guess), condition, work_, highest_log_rate);
        return solved ? std::optional(Trial{std::move(*solved)}) : std::nullopt;
    }

    [[nodiscard]] std::optional<Trial> move(const Trial& from, double kappa, int halvings = 0) {
        // The further the crack advances, the sooner the zone's tip has come its way.
        std::optional<Trial> trial =
            solve(predict_after_advance(from.step(), *from.solved.last_zone, start_.kappa(), kappa,
                                        accepted_),
                  CrackCondition::held,
                  kappa < from.kappa() ? from.log_rate() + rate_margin : highest_log_rate_);
        if (trial || halvings == most_halvings) {
            return trial;
        }
        trial = move(from, (from.kappa() + kappa) / 2, halvings + 1);
        return trial ? move(*trial, kappa, most_halvings) : std::nullopt;
    }

    /// From a place where the crack is open too far, looks for one where it is not.
    [[nodiscard]] std::optional<StartingStep> advance(Trial open) {
        double overshoot = 0;
        for (int count = 0; count < most_trials; ++count) {
            const OpeningAhead::Run run =
                OpeningAhead(*open.solved.last_zone, accepted_, open.step()).run(excess(open));
            double kappa = open.kappa() - run.advance;
            if (kappa <= rupture_kappa_) {
                return StartingStep{};
            }
            if (run.unstable) {
                const Tips landing = Tips::from_kappa(open.step().tip(open.step().top), kappa);
                start_from({landing.crack, landing.span - distance_});
                overshoot = 0;
            } else {
                kappa -= std::min(overshoot * run.advance,
                                  (search_growth - 1) * (standing_kappa_ - kappa));
                overshoot = 1 + search_growth * overshoot;
            }
            std::optional<Trial> next = move(open, std::max(kappa, rupture_kappa_));
            if (!next) {
                return std::nullopt;
            }
            if (excess(*next) <= 0) {
                return settle(std::move(open), std::move(*next), run.unstable);
            }
            open = std::move(*next);
        }
        return std::nullopt;
    }

    /// From a place where it is not, looks back to where the crack stood.
    [[nodiscard]] std::optional<StartingStep> retreat(Trial closed) {
        std::optional<Trial> standing;
        if (closed.kappa() < standing_kappa_ - 1e-12 &&
            !(standing = move(closed, standing_kappa_))) {
            return std::nullopt;
        }
        if (standing && excess(*standing) > 0) {
            return settle(std::move(*standing), std::move(closed), false);
        }
        const Step& step = standing ? standing->step() : closed.step();
        return starts_with_jump(step, accepted_.last()) ? finish(step)
                                                        : StartingStep{step, step, true};
    }

    /// Finds the place between the two where the opening is delta_c. Bisection narrows them until
    /// Newton's method can take over; after a jump it can at once, from the closed one. It is the
    /// time that is bisected: for a small gamma, one place can have several times.
    [[nodiscard]] std::optional<StartingStep> settle(Trial open, Trial closed, bool jumped) {
        for (int count = 0; count < most_trials; ++count, jumped = false) {
            const Trial& nearer = !jumped && excess(open) < -excess(closed) ? open : closed;
            const double width = open.log_rate() - closed.log_rate();
            if (jumped || width < newton_rate_range) {
                std::optional<SolvedStep> solved =
                    solve_step(panels_, nearer.step(), CrackCondition::critical, work_,
                               open.log_rate() + rate_margin);
                if (solved && solved->step.log_end_rate() > closed.log_rate() - rate_margin &&
                    evaluate(solved->step.kappa, 1) <
                        open.kappa() + accepted_.scheme().resolution.accuracy / 100) {
                    return finish(std::move(solved->step));
                }
            }
            if (width < narrowest_bracket) {
                return finish(nearer.step());
            }
            const double one = standing_kappa_ - open.kappa();
            const double other = standing_kappa_ - closed.kappa();
            const double advance =
                one > 0 && other > 0 ? std::sqrt(one * other) : (one + other) / 2;
            std::optional<Trial> middle =
                solve(predict_between(open.step(), closed.step(), start_.kappa(),
                                      standing_kappa_ - advance, accepted_.scheme()),
                      CrackCondition::timed, HUGE_VAL);
            if (!middle) {
                return std::nullopt;
            }
            (excess(*middle) > 0 ? open : closed) = std::move(*middle);
        }
        return std::nullopt;
    }

    [[nodiscard]] StartingStep finish(Step step) {
        // A jump may have been judged a little too long.
        const Tips end = step.tips(step.top);
        if (end.crack < start_.crack && starts_with_jump(step, accepted_.last())) {
            const double first_kappa = Tips{end.crack, end.span - distance_}.kappa();
            step.kappa = steady_path(first_kappa, evaluate(step.kappa, 1));
        }
        const std::optional<SolvedStep> shorter =
            solve_step(panels_, predict_shorter(step), CrackCondition::critical, work_);
        Step source = shorter ? with_slopes(step, shorter->step) : step;
        const double advance = standing_kappa_ - evaluate(step.kappa, 1);
        const double powers =
            std::log(std::max(1.0, advance * start_.span / (smooth_speed * distance_)));
        const double time_error = time_until(step, step.top, accepted_.scheme()) *
                                  std::max(smooth_time_error, runaway_time_error * powers);
        return {std::move(step), std::move(source), false, time_error};
    }

    AcceptedPanels& panels_;
    const AcceptedSteps& accepted_;
    WorkLimit& work_;
    double distance_;
    double highest_log_rate_;
    Tips start_{};               ///< At the step's start, after any jump.
    double standing_kappa_ = 0;  ///< At its end, if the crack stays there.
    double rupture_kappa_;       ///< At its end, if the crack reaches `rupture_length`.
};

}  // namespace

std::optional<StartingStep> find_starting_step(AcceptedPanels& panels, const Step& source,
                                               double distance, double time, const KnownJump* jump,
                                               WorkLimit& work) {
    const AcceptedSteps& accepted = panels.accepted();
    const double longest = longest_stop * accepted.last().span(accepted.last().top);
    std::optional<StartingStep> best;
    for (const double factor : distance_factors) {
        std::optional<StartingStep> start =
            Search(panels, factor * distance, time, work).run(source, jump);
        // While the crack stands, all is as smooth as before, and the step may be longer.
        double allowed = time;
        for (double longer = stop_growth * factor * distance;
             start && start->stands && longer < longest; longer *= stop_growth) {
            allowed = std::max(
                time, stop_growth * time_until(*start->step, start->step->top, accepted.scheme()));
            start = Search(panels, longer, allowed, work).run(source, jump);
        }
        if (start && start->time_error <= allowed) {
            return start;
        }
        if (start && (!best || start->time_error < best->time_error)) {
            best = std::move(start);
        }
    }
    // If no step is brief enough, the crack waits out an error of the steps before.
    return best;
}

}  // namespace czsweep::converged

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <string>
#include <utility>

#include "published/crack.hpp"
#include "published/limits.hpp"
#include "published/published.hpp"
#include "published/stepper.hpp"
#include "published/stress_record.hpp"
#include "supervision.hpp"

namespace czsweep::published {
namespace {

/// The damage far ahead is known to about 1e-9, so the run cannot come nearer to t = 1 than this.
constexpr double least_life_left = 1e-7;

/// Searches end far below this residual, unless they have closed in on a discontinuity.
constexpr double largest_residual = 1e-6;

void require_solved(double residual) {
    if (!(residual <= largest_residual)) {
        throw RunFailure("the equations of a step have no solution; use another h, or h: auto");
    }
}

/// One row of the history.
struct Row {
    double time = 0;
    double crack_tip = 1;
    double cz_tip = 1;
    double cz_length = 0;
    double opening = 0;
    double tip_stress = not_applicable;  ///< Infinite at t = 0.
};

Row between(const Row& from, const Row& to, double share) {
    const auto mix = [&](double Row::*column) {
        return std::lerp(from.*column, to.*column, share);
    };
    return {mix(&Row::time),      mix(&Row::crack_tip), mix(&Row::cz_tip),
            mix(&Row::cz_length), mix(&Row::opening),   mix(&Row::tip_stress)};
}

class Run {
public:
    Run(const Parameters& parameters, const Options& options)
        : p_(parameters),
          h_(parameters.h.value_or(0)),
          t_end_(parameters.t_end.value_or(std::numeric_limits<double>::infinity())),
          keep_rows_(options.histories != Histories::none),
          crack_(parameters, options),
          stepper_(crack_, parameters) {
        if (options.histories == Histories::full) {
            stresses_.emplace(parameters, options);
        }
    }

    Solution solve() && {
        record(Row{});
        if (grow_to_delay() && row_.time < t_end_ && !jump_to_rupture()) {
            propagate();
        }
        if (stresses_) {
            stresses_->write(solution_);
        }
        solution_.outcome = Outcome::ok;
        solution_.message = caution(p_, steps_before_delay_, !std::isnan(solution_.delay_time));
        return std::move(solution_);
    }

private:
    /// The end of the next step and its length.
    struct Tick {
        double time;
        double step;
    };

    /// The next point of the uniform mesh. Every point of the plate fails at t = 1, so steps that
    /// would reach it go half the way.
    [[nodiscard]] Tick next_tick() const {
        const double time = mesh_origin_ + static_cast<double>(mesh_steps_ + 1) * h_;
        if (time < 1 - least_step_ratio * h_ - least_life_left) {
            return {time, h_};
        }
        const double step = (1 - row_.time) / 2;
        if (step < least_life_left) {
            // Nor can the converged solver follow a crack that never starts to such a t_end.
            throw RunFailure(
                std::string("the run comes within 2e-7 of t = 1, when the whole plate fails, and "
                            "the scheme cannot follow it further; use ") +
                (std::isfinite(p_.delta_c) ? "h: auto, or " : "") + "a t_end of 0.999999");
        }
        return {row_.time + step, step};
    }

    /// The stationary stage. False if `t_end` comes before the delay time.
    bool grow_to_delay() {
        while (row_.time < t_end_) {
            Tick tick = next_tick();
            if (tick.time > t_end_ - least_step_ratio * tick.step) {
                tick = {t_end_, t_end_ - row_.time};
            }
            Move move = stepper_.grow_zone(tick.step);
            if (crack_.attempt(move).opening() < p_.delta_c) {
                commit(move, row_at(move, tick.time));
                ++mesh_steps_;
                continue;
            }
            steps_before_delay_ = solution_.steps;
            move = stepper_.reach_delay(move);
            Row row = row_at(move, std::min(row_.time + move.step, tick.time));
            if (row.opening > p_.delta_c * (1 + largest_residual)) {
                row =
                    between(row_, row, (p_.delta_c - row_.opening) / (row.opening - row_.opening));
            }
            commit(move, row, true);
            solution_.delay_time = row_.time;
            solution_.cz_length_at_delay = row_.cz_length;
            restart_mesh();
            return true;
        }
        steps_before_delay_ = solution_.steps;
        return false;
    }

    /// Ends the run at the delay time if the crack's first jump passes `rupture_length`.
    bool jump_to_rupture() {
        const double goal = p_.rupture_length - 1;
        if (goal >= crack_.cz_tip()) {
            return false;
        }
        constexpr double opening_rounding = 1e-12;
        Row row = row_;
        for (double offset = 0; offset < goal;) {
            offset = std::min(crack_.node_after(offset), goal);
            row.opening = crack_.opening_after_jump(offset);
            if (row.opening < row_.opening * (1 - opening_rounding)) {
                return false;
            }
        }
        row.crack_tip = p_.rupture_length;
        row.cz_length -= goal;
        record(row);
        solution_.rupture_time = row.time;
        return true;
    }

    /// From the delay time to the end, which is interpolated within the step that passes it.
    void propagate() {
        for (;;) {
            const Tick tick = next_tick();
            const Move move = stepper_.propagate(tick.step);
            const bool on_mesh = move.step == tick.step;
            const Row row = row_at(move, on_mesh ? tick.time : row_.time + move.step);
            const double excess = row.opening / p_.delta_c - 1;
            require_solved(stepper_.stage_of(move) == Stage::stationary ? excess
                                                                        : std::abs(excess));
            if (row.crack_tip >= p_.rupture_length) {
                const double share =
                    (p_.rupture_length - row_.crack_tip) / (row.crack_tip - row_.crack_tip);
                Row last = between(row_, row, share);
                if (last.time <= t_end_) {
                    last.crack_tip = p_.rupture_length;
                    solution_.rupture_time = last.time;
                    return finish(last);
                }
            }
            if (row.time >= t_end_) {
                Row last = between(row_, row, (t_end_ - row_.time) / (row.time - row_.time));
                last.time = t_end_;
                return finish(last);
            }
            commit(move, row);
            if (on_mesh) {
                ++mesh_steps_;
            } else {
                restart_mesh();
            }
        }
    }

    [[nodiscard]] Row row_at(const Move& move, double time) {
        const Trial& trial = crack_.attempt(move);
        require_solved(std::abs(trial.closure - 1));
        if (!(trial.stresses.back() > 0)) {
            throw RunFailure(
                "the scheme gives no positive stress at the zone's tip; use a smaller h, or h: "
                "auto");
        }
        return {time,
                1 + move.crack_tip,
                1 + trial.zone.tip(),
                trial.cz_length(),
                trial.opening(),
                trial.stresses.back()};
    }

    void commit(const Move& move, const Row& row, bool at_delay = false) {
        if (stresses_) {
            stresses_->add(crack_.attempt(move), row.time, stepper_.stage_of(move), at_delay);
        }
        stepper_.commit(move);
        record(row);
        enforce_limits(p_, static_cast<double>(++solution_.steps),
                       static_cast<double>(crack_.zone_nodes() - 1));
    }

    void finish(const Row& row) {
        ++solution_.steps;
        record(row);
    }

    void restart_mesh() {
        mesh_origin_ = row_.time;
        mesh_steps_ = 0;
    }

    void record(const Row& row) {
        row_ = row;
        solution_.cz_length_max = std::fmax(solution_.cz_length_max, row.cz_length);
        if (keep_rows_) {
            History& history = solution_.history;
            history.crack_speed.push_back(history.time.empty() ||
                                                  row.crack_tip == history.crack_tip.back()
                                              ? 0
                                              : (row.crack_tip - history.crack_tip.back()) /
                                                    (row.time - history.time.back()));
            history.stress_intensity.push_back(std::sqrt(std::numbers::pi * row.crack_tip));
            history.time.push_back(row.time);
            history.crack_tip.push_back(row.crack_tip);
            history.cz_tip.push_back(row.cz_tip);
            history.cz_length.push_back(row.cz_length);
            history.opening.push_back(row.opening);
            history.tip_stress.push_back(row.tip_stress);
        }
    }

    const Parameters& p_;
    double h_;
    double t_end_;
    bool keep_rows_;
    Crack crack_;
    Stepper stepper_;
    std::optional<StressRecord> stresses_;
    Solution solution_;
    Row row_;  ///< The last one recorded.
    double mesh_origin_ = 0;
    std::int64_t mesh_steps_ = 0;
    std::int64_t steps_before_delay_ = 0;
};

}  // namespace

Solution solve(const Parameters& parameters, const Options& options) {
    refuse_if_over_limits(parameters);
    Solution solution = Run(parameters, options).solve();
    solution.delay_load = std::isnan(solution.delay_time) ? not_applicable : 1;
    solution.rupture_load = std::isnan(solution.rupture_time) ? not_applicable : 1;
    return solution;
}

}  // namespace czsweep::published

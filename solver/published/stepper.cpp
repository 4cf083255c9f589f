#include "published/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "numerics/root.hpp"
#include "supervision.hpp"

namespace czsweep::published {
namespace {

// Bounds on the relative residuals. K = 0 is held tighter where it is the inner of two equations.
constexpr double closure_tolerance = 1e-12;
constexpr double step_tolerance = 1e-10;

// The kernels square lengths, and multiply stresses by powers of steps.
constexpr double shortest_advance = 1e-120;
constexpr double longest_advance = 1e12;
constexpr double shortest_step = 1e-250;

// A root is bracketed in a logarithm, by strides that grow. Longer strides find a bracket sooner,
// and leave a wider one to refine.
constexpr double first_stride = 0.5;
constexpr double stride_from_last_root = 0.1;
constexpr double stride_growth = 4;

/// Below this share of the tip's offset, rounding hides the distance between two nodes.
constexpr double least_relative_advance = 1e-11;

// Beyond these, in the logarithms of the unknowns, Broyden's method gives way to bracketing. That
// is slower, but cannot land on another root.
constexpr double farthest_from_prediction = 0.5;
constexpr int most_broyden_iterations = 12;

/// `f`, reading 0 wherever it is within `tolerance` of 0, which ends a search.
template <class Function>
auto zero_within(const Function& f, double tolerance) {
    return [&f, tolerance](double x) {
        const double value = f(x);
        if (!std::isfinite(value)) {
            throw RunFailure("the stresses overflow double precision; use h: auto");
        }
        return std::abs(value) <= tolerance ? 0 : value;
    };
}

double root_between(const numerics::Function& f, const numerics::Bracket& bracket) {
    const auto root = numerics::root_in(f, bracket);
    if (!root) {
        throw RunFailure("the equations of a step did not converge; use another h, or h: auto");
    }
    return *root;
}

/// The root of a rising function, sought from `x` in growing strides. None if it is out of bounds.
template <class Function>
std::optional<double> root_near(const Function& f, double x, double stride, double lowest,
                                double highest) {
    x = std::clamp(x, lowest, highest);
    double f_x = f(x);
    while (f_x != 0) {
        const double y = std::clamp(x - std::copysign(stride, f_x), lowest, highest);
        if (y == x) {
            return std::nullopt;
        }
        const double f_y = f(y);
        if ((f_y > 0) != (f_x > 0)) {
            return x < y ? root_between(f, {x, y, f_x, f_y}) : root_between(f, {y, x, f_y, f_x});
        }
        x = y;
        f_x = f_y;
        stride *= stride_growth;
    }
    return x;
}

}  // namespace

Stepper::Stepper(Crack& crack, const Parameters& parameters)
    : crack_(&crack), b_(parameters.b), delta_c_(parameters.delta_c) {}

Move Stepper::grow_zone(double step) {
    return balanced(step, crack_->crack_tip());
}

Move Stepper::reach_delay(const Move& beyond) {
    return critical_step(beyond.crack_tip, beyond.step, least_step_ratio * last_.step, beyond.step);
}

Move Stepper::propagate(double step) {
    if (const auto move = predicted_move(step)) {
        return *move;
    }
    jacobian_.reset();
    return bracketed_move(step);
}

Stage Stepper::stage_of(const Move& move) const {
    if (move.crack_tip == crack_->crack_tip()) {
        return Stage::stationary;
    }
    return move.crack_tip == crack_->cz_tip() ? Stage::late : Stage::moving;
}

void Stepper::commit(const Move& move) {
    if (move.advance < least_relative_advance * crack_->cz_tip() && move.step >= last_.step) {
        throw RunFailure("the zone's tip advances by less than its rounding; use h: auto");
    }
    const Stage stage = stage_of(move);
    if (stage != stage_) {
        log_advance_.clear();
        log_other_.clear();
        jacobian_.reset();
    }
    log_advance_.add(std::log(move.advance));
    if (stage != Stage::stationary) {
        log_other_.add(
            std::log(stage == Stage::late ? move.step : move.crack_tip - crack_->crack_tip()));
    }
    stage_ = stage;
    last_ = move;
    advance_guess_.reset();
    crack_->commit(move);
}

/// The move to the given time and crack tip that satisfies K = 0.
Move Stepper::balanced(double step, double crack_tip) {
    double guess = 2 / b_ * std::log(step);  // Early on, l ~ t^(2/b).
    double stride = first_stride;
    if (advance_guess_) {
        guess = *advance_guess_;
        stride = stride_from_last_root;
    } else if (!log_advance_.empty()) {
        guess = log_advance_.next();
        stride = log_advance_.uncertainty();
    }
    const auto log_closure = [&](double log_advance) {
        const double closure = crack_->closure({step, crack_tip, std::exp(log_advance)});
        return std::log(std::clamp(closure, 1e-300, 1e300));
    };
    advance_guess_ = root_near(zero_within(log_closure, closure_tolerance), guess, stride,
                               std::log(shortest_advance), std::log(longest_advance));
    if (!advance_guess_) {
        if (log_closure(std::log(longest_advance)) < 0) {
            throw RunFailure("no zone satisfies K = 0 so near t = 1; use a smaller h, or h: auto");
        }
        throw RunFailure("the zone is too short for double precision; use a larger h, or h: auto");
    }
    return {step, crack_tip, std::exp(*advance_guess_)};
}

double Stepper::excess_opening(const Move& move) {
    return crack_->attempt(move).opening() / delta_c_ - 1;
}

/// The move to `crack_tip` at which the opening is critical, or the bound that comes nearest.
Move Stepper::critical_step(double crack_tip, double guess, double shortest, double longest) {
    const auto step_at = [longest](double log_share) { return longest * std::exp(log_share); };
    const auto excess = [&](double log_share) {
        return excess_opening(balanced(step_at(log_share), crack_tip));
    };
    const double lowest = std::min(0.0, std::log(std::max(shortest, shortest_step) / longest));
    auto root = root_near(zero_within(excess, step_tolerance), std::log(guess / longest),
                          first_stride, lowest, 0);
    if (!root && excess(0) > 0) {
        if (shortest < shortest_step) {
            // The converged solver, too, needs a delay time that a double can hold.
            throw RunFailure(std::string("the time steps underflow double precision") +
                             (crack_tip > 0 ? "; use h: auto" : " before the crack starts"));
        }
        root = lowest;
    }
    return balanced(step_at(root.value_or(0)), crack_tip);
}

/// The paper's way: walks along the zone's nodes to the first where the opening is subcritical.
Move Stepper::bracketed_move(double step) {
    if (stage_ == Stage::late) {
        const Move move = critical_step(crack_->cz_tip(), last_.step, 0, step);
        if (move.step < step) {
            return move;
        }
    }
    const auto excess_at = [&](double tip) { return excess_opening(balanced(step, tip)); };
    const auto excess = zero_within(excess_at, step_tolerance);
    double low = crack_->crack_tip();
    double f_low = excess(low);
    if (f_low <= 0) {
        return balanced(step, low);  // The crack never heals.
    }
    while (low < crack_->cz_tip()) {
        const double high = crack_->node_after(low);
        const double f_high = excess(high);
        if (f_high <= 0) {
            return balanced(step, root_between(excess, {low, high, f_low, f_high}));
        }
        low = high;
        f_low = f_high;
    }
    return critical_step(low, step, 0, step);
}

/// The fast way: Broyden's method from the trend of the last steps. It gives up, and leaves the
/// step to `bracketed_move`, if it strays from that trend or from the stage.
std::optional<Move> Stepper::predicted_move(double step) {
    if (stage_ == Stage::stationary) {
        return std::nullopt;
    }
    const Pair predicted = {log_advance_.next(), log_other_.next()};
    Move move;
    const auto residual_at = [&](const Pair& y) -> std::optional<Pair> {
        move = stage_ == Stage::late
                   ? Move{std::exp(y[1]), crack_->cz_tip(), std::exp(y[0])}
                   : Move{step, crack_->crack_tip() + std::exp(y[1]), std::exp(y[0])};
        const bool near = std::abs(y[0] - predicted[0]) + std::abs(y[1] - predicted[1]) <
                          farthest_from_prediction;
        if (!near || move.step > step || move.step < shortest_step ||
            move.crack_tip > crack_->cz_tip()) {
            return std::nullopt;
        }
        const double excess = excess_opening(move);
        return Pair{crack_->closure(move) - 1, excess};
    };

    Pair y = predicted;
    std::optional<Pair> r = residual_at(y);
    if (r && !jacobian_) {
        constexpr double difference_step = 1e-5;
        const auto r0 = residual_at({y[0] - difference_step, y[1]});
        const auto r1 = residual_at({y[0], y[1] - difference_step});
        if (!r0 || !r1) {
            return std::nullopt;
        }
        jacobian_.emplace();
        for (std::size_t i = 0; i < 2; ++i) {
            (*jacobian_)[i] = {((*r)[i] - (*r0)[i]) / difference_step,
                               ((*r)[i] - (*r1)[i]) / difference_step};
        }
    }
    for (int iteration = 0; r && iteration < most_broyden_iterations; ++iteration) {
        auto& J = *jacobian_;
        const auto [r0, r1] = *r;
        if (std::abs(r0) <= step_tolerance && std::abs(r1) <= step_tolerance) {
            return residual_at(y) ? std::optional(move) : std::nullopt;
        }
        const double determinant = J[0][0] * J[1][1] - J[0][1] * J[1][0];
        const Pair dy = {(J[0][1] * r1 - J[1][1] * r0) / determinant,
                         (J[1][0] * r0 - J[0][0] * r1) / determinant};
        y = {y[0] + dy[0], y[1] + dy[1]};
        r = residual_at(y);
        for (std::size_t i = 0; r && i < 2; ++i) {
            const double correction = (*r)[i] / (dy[0] * dy[0] + dy[1] * dy[1]);
            J[i] = {J[i][0] + correction * dy[0], J[i][1] + correction * dy[1]};
        }
    }
    return std::nullopt;
}

}  // namespace czsweep::published

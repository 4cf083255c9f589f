/// Solves the equations of each step for its unknowns.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "published/crack.hpp"
#include "published/extrapolator.hpp"

namespace czsweep::published {

/// Before the delay time no step is shorter than this share of the one before it. The new tip would
/// be so near the old one that rounding in its damage decides its stress.
inline constexpr double least_step_ratio = 1e-8;

enum class Stage : std::int8_t {
    stationary,  ///< The crack tip stays where it is.
    moving,      ///< The step is given, and both tips are unknown.
    late,        ///< The crack tip goes to the zone's last tip, and the step is unknown.
};

class Stepper {
public:
    Stepper(Crack& crack, const Parameters& parameters);

    /// The move over `step` that keeps the crack tip where it is and satisfies K = 0.
    [[nodiscard]] Move grow_zone(double step);

    /// The shorter move of that kind at which the opening is critical, given one that exceeds it.
    /// If `least_step_ratio` forbids that move, the opening is still above critical.
    [[nodiscard]] Move reach_delay(const Move& beyond);

    /// The next move after the delay time, at most `step` long.
    [[nodiscard]] Move propagate(double step);

    [[nodiscard]] Stage stage_of(const Move& move) const;

    /// Makes a move, and learns from it for the next.
    void commit(const Move& move);

private:
    using Pair = std::array<double, 2>;

    [[nodiscard]] Move balanced(double step, double crack_tip);
    [[nodiscard]] double excess_opening(const Move& move);
    [[nodiscard]] Move critical_step(double crack_tip, double guess, double shortest,
                                     double longest);
    [[nodiscard]] Move bracketed_move(double step);
    [[nodiscard]] std::optional<Move> predicted_move(double step);

    Crack* crack_;
    double b_;
    double delta_c_;
    Move last_;
    Stage stage_ = Stage::stationary;  ///< Of the last move.
    Extrapolator log_advance_;
    Extrapolator
        log_other_;  ///< ln of the crack's advance while moving, of the step in the late stage.
    std::optional<double> advance_guess_;          ///< From the last solve within this step.
    std::optional<std::array<Pair, 2>> jacobian_;  ///< By rows, carried from step to step.
};

}  // namespace czsweep::published

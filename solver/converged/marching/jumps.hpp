/// When a moving crack jumps, and how the stage after a start or a jump should open.
///
/// A moving crack can come to a fold, where its speed is infinite and it jumps. The steps shrink
/// towards it, and once they are short enough the jump is taken. Shares are of the zone's span.
///
/// With a very short theta, a crack creeps through what would be a jump in the relaxed solid. Steps
/// cannot follow the start of that runaway, so a kick skips it: a small jump that is not the
/// model's.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "converged/equations/zone.hpp"

namespace czsweep::converged {

/// One way to try a stage's first step.
struct FirstStep {
    double share;      ///< How far the tip comes in it.
    double most_drop;  ///< How far its ln(dt/dy) may fall below the guess.
};

/// Every `zone` here is that at the end of the accepted's last step.
class Jumps {
public:
    /// In Z. At most one is above 0.
    struct Start {
        double jump;
        double kick;
    };

    explicit Jumps(const AcceptedSteps& accepted)
        : accepted_(&accepted), aim_(accepted.scheme().resolution.accuracy) {}

    /// Whether the present stage began with a jump.
    [[nodiscard]] bool jumped() const { return jumped_; }

    /// Sees each step that is accepted.
    void watch(const Step& step);

    /// What happens at the delay time.
    [[nodiscard]] Start at_start(const Zone& zone);
    /// The jump or kick that a fold just ahead would lead to, or 0.
    [[nodiscard]] double imminent(const Zone& zone) const;
    /// Given the length to which steps have shrunk: none if they may go on, or else the jump with
    /// which to open a new stage, which may be 0.
    [[nodiscard]] std::optional<double> at_obstacle(const Zone& zone, double length) const;

    /// Notes that a new stage opens, and returns the accuracy that serves for it.
    [[nodiscard]] double begin_stage(double jump);
    /// Whether stage after stage gets no further than its first step.
    [[nodiscard]] bool stuck() const;
    /// The first steps to try for that stage, in order.
    [[nodiscard]] std::vector<FirstStep> first_steps() const;

private:
    [[nodiscard]] double brief_share() const;
    [[nodiscard]] double log_zone_memories() const;
    /// None if the crack does not run away. Otherwise the kick, which is 0 if it would skip a time
    /// that matters.
    [[nodiscard]] std::optional<double> runaway(const Zone& zone, double barrier) const;

    const AcceptedSteps* accepted_;
    double aim_;  ///< The accuracy that the pass starts with.
    bool jumped_ = false;
    bool starts_running_ = false;       ///< Whether the crack runs away from the delay time on.
    double log_zone_time_ = -HUGE_VAL;  ///< ln of the longest time for one zone since a jump.
    double time_left_ = 1;              ///< As a share of the time so far, judged from the jumps.
    int idle_stages_ = 0;               ///< Those in a row that got no further than a first step.
};

}  // namespace czsweep::converged

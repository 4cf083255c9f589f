#include "converged/marching/jumps.hpp"

#include <algorithm>

#include "converged/marching/opening_ahead.hpp"

namespace czsweep::converged {
namespace {

/// Every stage makes the later steps dearer, so a march of first steps alone must end.
constexpr int max_idle_stages = 12;

using enum OpeningAhead::Kind;

}  // namespace

void Jumps::watch(const Step& step) {
    const double log_zone_time = step.log_end_rate() + step.log_span(step.top) - step.top;
    log_zone_time_ =
        step.starts_stage && jumped_ ? log_zone_time : std::max(log_zone_time_, log_zone_time);
}

/// The share of the zone that the tip crosses in no time to speak of. Its last speed would mislead,
/// as that grows without bound towards a fold, so its lowest since a jump is taken.
double Jumps::brief_share() const {
    return accepted_->scheme().resolution.accuracy *
           std::exp(std::log(accepted_->time()) - log_zone_time_);
}

/// ln of the time in which the tip crosses a zone, in units of theta.
double Jumps::log_zone_memories() const {
    const Scheme& scheme = accepted_->scheme();
    return log_zone_time_ + scheme.log_unit - std::log(scheme.parameters.theta);
}

// Where the relaxed solid would jump, the crack runs away: its advance grows exponentially, from
// what it would make in the time theta. That matters only if a first step lasts about as long.
std::optional<double> Jumps::runaway(const Zone& zone, double barrier) const {
    const Scheme& scheme = accepted_->scheme();
    const double first_step = scheme.resolution.first_step;
    if (!scheme.creeps || log_zone_memories() + std::log(first_step) < -2) {
        return std::nullopt;
    }
    const OpeningAhead later(zone, *accepted_, relaxed);
    const double longest = later.jump(barrier) / 2;
    if (longest == 0) {
        return std::nullopt;
    }
    double kick = std::min(longest, 3 * first_step * later.span());
    while (later.excess(kick) <= barrier && kick < longest) {
        kick *= 1.5;
    }
    const double excess = later.excess(kick);
    // Each power of e takes theta, times what creep has to add over the excess that it leads to.
    const double slowness = 1 - OpeningAhead(zone, *accepted_, present).excess(kick) / excess;
    const double powers = log_zone_memories() + std::log(kick / later.span());
    const double time = scheme.parameters.theta * std::max(1.0, slowness) * std::max(1.0, powers);
    const bool brief =
        excess > 0 && time < scheme.resolution.accuracy * scheme.model_time(accepted_->time());
    return brief ? kick : 0;
}

// Creep always puts a dip before a jump, but one so shallow is gone in no time.
Jumps::Start Jumps::at_start(const Zone& zone) {
    const double barrier = 0.1 * aim_ / std::max(1.0, accepted_->scheme().parameters.b);
    if (const double jump = OpeningAhead(zone, *accepted_, present).jump(barrier); jump > 0) {
        return {jump, 0};
    }
    const std::optional<double> kick = runaway(zone, barrier);
    starts_running_ = kick.has_value();
    return {0, kick.value_or(0)};
}

// The dip in the opening before the jump must be one that closes in a short way and a short time.
double Jumps::imminent(const Zone& zone) const {
    const Scheme& scheme = accepted_->scheme();
    const double barrier = std::min(10 * scheme.resolution.first_step,
                                    brief_share() / std::max(1.0, scheme.parameters.b / 2));
    const double jump = OpeningAhead(zone, *accepted_, present).jump(barrier);
    return jump > 0 ? jump : runaway(zone, barrier).value_or(0);
}

std::optional<double> Jumps::at_obstacle(const Zone& zone, double length) const {
    const Step& last = accepted_->last();
    const double share = length * std::exp(last.top - last.log_span(last.top));
    const double shortest = accepted_->scheme().resolution.first_step;
    if (share > 3 * shortest || length > 0.1) {
        return std::nullopt;
    }
    const double jump = imminent(zone);
    const bool blocked = jump > 0 || length < (last.starts_stage ? 0.03 : 1e-4) ||
                         (shortest < brief_share() && share < shortest / 2);
    return blocked ? std::optional(jump) : std::nullopt;
}

// After a jump the rest of the run takes about the share (a/c)^b of the time so far, with a from
// before the jump. Where that is small, less accuracy serves, within a bound that keeps the history
// good.
double Jumps::begin_stage(double jump) {
    const Scheme& scheme = accepted_->scheme();
    const Step& last = accepted_->last();
    const double accuracy = scheme.resolution.accuracy;
    jumped_ = jump > 0;
    idle_stages_ = !jumped_ && last.starts_stage ? idle_stages_ + 1 : 0;
    if (!jumped_) {
        return accuracy;
    }
    const double share =
        std::pow(1 - last.span(last.top) / (1 + last.tip(last.top)), scheme.parameters.b / 2);
    time_left_ *= share;
    // Passes with the same accuracy would hide its error, unless the time left is below that.
    const double loosest = std::clamp(30 * aim_, time_left_ < aim_ ? 1e-4 : 0, 3e-3);
    return std::max(accuracy, std::min(accuracy / (4 * share), loosest));
}

bool Jumps::stuck() const {
    return idle_stages_ > max_idle_stages;
}

std::vector<FirstStep> Jumps::first_steps() const {
    const Scheme& scheme = accepted_->scheme();
    // The time of a first step can be off by a percent or so. A jump makes that time nil, but the
    // step then holds the peak of stress that the crack meets later.
    const double first_step = scheme.resolution.first_step;
    double usual = jumped_ ? 0.3 * first_step : std::min(first_step, 200 * brief_share());
    // A step that lasts much longer than theta would hold the whole of a runaway.
    if (starts_running_ && !jumped_ && accepted_->last().stage == 0) {
        usual = std::min(usual, 0.3 * std::exp(-log_zone_memories()));
    }
    // A time varies like the power 1/gamma of a damage, so even a smooth start can speed the tip up
    // by several powers of e.
    const double smooth_drop = std::max(5.0, 1 / scheme.gamma);
    // A first step fails if it holds a fold. Shorter ones creep up on it, and longer ones stride
    // over it, which is harmless only if they are brief. No two passes may end up with the same
    // size, or they would share its error.
    std::vector<FirstStep> first_steps;
    for (const double factor : {1.0, 0.1, 3.0, 0.01, 10.0, 0.001}) {
        const double share = factor * usual;
        if (factor > 1 && !jumped_ && share > brief_share()) {
            continue;
        }
        // Or it finds the state after the fold, and skips the time that it takes to get there.
        const bool may_skip = jumped_ || share < brief_share() || factor < 0.01;
        first_steps.push_back({share, may_skip ? HUGE_VAL : smooth_drop});
    }
    return first_steps;
}

}  // namespace czsweep::converged

#include "converged/marching/step_size_controller.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

// Lengths are in y. A stage starts self-similarly, so its first steps can be long.
constexpr double first_stage_length = 4;
constexpr double later_stage_length = 2;
/// Longer steps would be too far from their predictions for Newton's method.
constexpr double longest_step = 4;
constexpr double shortest_first_stage_step = 1e-3;

/// The next step aims at this share of the length that the error allows, so that few are rejected.
constexpr double length_safety = 0.85;
// These bound the change from one step to the next, since the error is only roughly a power of the
// length.
constexpr double most_growth = 3.5;
constexpr double most_growth_after_rejection = 1.5;
constexpr double least_shrink_after_rejection = 0.7;
constexpr double most_shrink_after_rejection = 0.3;
constexpr double shrink_after_newton_failure = 0.35;

/// A starting step may take this share of the time that the pass may err by. A third of it would
/// cost one more step in about four.
constexpr double starting_time_share = 0.7;
/// One that follows another with no jump is at most so many times as long.
constexpr double most_starting_growth = 3;
/// Each leaves the last step's power law so many times behind, since the damage within that is not
/// resolved. This binds after a jump through a long zone.
constexpr double least_starting_tails = 10;

/// A step aims at an event that is known to come between these multiples of its length.
constexpr double shortest_aimed_share = 0.02;
constexpr double most_aimed_stretch = 1.15;
/// The place of rupture is known once the span is below this share of the way that the tip has
/// come.
constexpr double settled_span_share = 0.2;

/// The solution is singular at Z = -1, which is y = ln(1 + origin) + i pi, and that of a stationary
/// crack at Z = 0 too. Abreast of that, a long step can err though its last terms vanish. So none
/// is longer than this there, and one that comes from below ends this far short of it.
constexpr double length_near_singularity = 2.4;
constexpr double margin_to_singularity = 2.5;
/// With few lengths to choose from, runs that differ in their creep mostly take the same steps, and
/// can share them. Rounding may pass the limits by a tenth.
constexpr double lengths_per_octave = 4;

/// The solution has a kink where the crack reaches the stage's origin. A step ends this far short
/// of it, or covers this share of the way there, until it may be as long as the third of these.
constexpr double margin_to_kink = 0.9;
constexpr double share_of_way_to_kink = 0.8;
constexpr double length_at_smooth_kink = 0.8;
/// On that way the crack counts as at least as fast as the zone's tip, until that has crossed this
/// share of the zone, and then as at least the second of these times as fast.
constexpr double trusted_speed_share = 0.5;
constexpr double least_crack_speed = 0.1;

/// A corner of the load is sharp if it changes the growth of ln q, in the time in which the tip
/// crosses the zone, by so many times the bound on a step's error.
constexpr double sharp_corner = 10;

/// How far in y the zone's tip has to go until the crack's reaches the stage's origin.
double way_to_kink(const Step& last) {
    const Tips tips = last.tips(last.top);
    const double exp_y = std::exp(last.top);
    const double speed = last.crack_advance(last.top);
    const double least_speed =
        last.starts_stage || exp_y < trusted_speed_share * tips.span ? 1 : least_crack_speed;
    return tips.span > exp_y ? std::log1p((tips.span / exp_y - 1) / std::max(speed, least_speed))
                             : 0;
}

}  // namespace

double StepSizeController::growth_for(double error) const {
    return length_safety *
           std::pow(error, -1 / static_cast<double>(accepted_->scheme().radau.size() - 1));
}

void StepSizeController::start_stage(bool jumped) {
    const auto& steps = accepted_->steps();
    length_ = accepted_->last().stage == 0 ? first_stage_length : later_stage_length;
    caution_ = 0;
    jumped_ = jumped || (jumped_ && steps[steps.size() - 2].step.starts_stage);
}

double StepSizeController::next_length(double delay_tip) {
    const Step& last = accepted_->last();
    const Resolution& resolution = accepted_->scheme().resolution;
    if (resolution.accuracy == accepted_->aim()) {
        const auto mind_singularity = [&](double z) {
            const double past = last.top - std::log(last.origin - z);
            limit_to(resolution.stride *
                     std::max({length_near_singularity, -margin_to_singularity - past, past}));
        };
        mind_singularity(-1);
        if (last.stationary && last.stage > 0) {
            mind_singularity(0);
        }
    }
    if (last.stationary) {
        length_ =
            std::exp2(std::round(lengths_per_octave * std::log2(length_)) / lengths_per_octave);
    } else if (const double way = way_to_kink(last); way > 0) {
        // After a jump the kink is a sharp peak of dt/dy, which a long step could miss and still
        // look smooth.
        const double least = jumped_ ? std::sqrt(resolution.starting_share)
                                     : length_at_smooth_kink * resolution.stride;
        limit_to(std::max({way - margin_to_kink, share_of_way_to_kink * way, least}));
    }
    // A step that ends at an event is not solved a second time for it.
    const double a = accepted_->scheme().parameters.rupture_length;
    const double span = last.span(last.top);
    double event_y = last.stationary ? std::log(delay_tip - last.origin) : HUGE_VAL;
    if (!last.stationary && span < settled_span_share * std::exp(last.top)) {
        event_y = std::log(a * a - 1 + span - last.origin);
    }
    if (const double way = event_y - last.top;
        way > shortest_aimed_share * length_ &&
        way < (caution_ > 0 ? 1 : most_aimed_stretch) * length_) {
        length_ = way;
    }
    aims_at_rupture_ = !last.stationary && length_ == event_y - last.top;
    return length_;
}

void StepSizeController::after_success(double error) {
    length_ *=
        std::min(growth_for(error), caution_ > 0 ? most_growth_after_rejection : most_growth);
    limit_to(longest_step);
    caution_ = std::max(0, caution_ - 1);
}

void StepSizeController::after_rejection(double error) {
    const bool solved = std::isfinite(error);
    length_ *= solved ? std::clamp(growth_for(error), most_shrink_after_rejection,
                                   least_shrink_after_rejection)
                      : shrink_after_newton_failure;
    caution_ = solved ? 1 : 2;
}

void StepSizeController::limit_to(double length) {
    length_ = std::min(length_, length);
}

bool StepSizeController::is_sharp_corner() const {
    const Step& last = accepted_->last();
    const Scheme& scheme = accepted_->scheme();
    const model::PathTime after = accepted_->now();
    const model::PathTime before{after.corner - 1, scheme.load.until_corner({after.corner - 1, 0})};
    const double change =
        std::abs(scheme.load.growth_rate(after) - scheme.load.growth_rate(before));
    const double zone_time =
        std::exp(last.log_end_rate() + scheme.log_unit + last.log_span(last.top) - last.top);
    return change * zone_time / last.departure(last.top) >
           sharp_corner * scheme.resolution.step_error;
}

bool StepSizeController::is_blocked() const {
    const Step& last = accepted_->last();
    if (last.starts_stage && caution_ == 0) {
        return false;
    }
    return last.stage == 0 ? length_ < shortest_first_stage_step
                           : std::expm1(length_) * std::exp(last.top) < starting_distance();
}

double StepSizeController::starting_time() const {
    return starting_time_share * accepted_->aim() * accepted_->time_scale();
}

// The step may be wrong by all of its time, so that must not matter. After a jump the tip is far
// faster than before it.
double StepSizeController::starting_distance(std::optional<double> span_after_jump) const {
    const Step& last = accepted_->last();
    const double by_zone = accepted_->scheme().resolution.starting_share *
                           span_after_jump.value_or(last.span(last.top));
    const double time = starting_time_share * accepted_->aim() * accepted_->loading_time_scale();
    const double by_time = std::exp(std::log(time) + last.top - last.log_end_rate());
    // One starting step after another may have caught the tip in a spurt.
    const double by_growth = last.starts_stage && !jumped_
                                 ? most_starting_growth * accepted_->steps().back().extent
                                 : HUGE_VAL;
    return std::max(span_after_jump ? by_zone : std::min({by_zone, by_time, by_growth}),
                    least_starting_tails * last.tail_distance(last.top));
}

}  // namespace czsweep::converged

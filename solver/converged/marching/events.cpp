#include "converged/marching/events.hpp"

#include <algorithm>

#include "converged/representation/step_load.hpp"
#include "model/uniform_state.hpp"
#include "numerics/root.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// A zone grows without bound as the uncracked life nears, so a run ends once what is left of that
/// is this share of the tolerance, or of the default one if that is tighter. A moving crack is
/// followed further, for its history.
constexpr double stationary_share_left = 0.5;
constexpr double moving_share_left = 0.01;

/// The law of a long crack is tried once the tip has come so many zones, and initial cracks.
constexpr double long_crack = 1e3;
/// Beyond this, Z times a time would overflow.
constexpr double last_y = 400;

double last_life_used(const Step& step, const Parameters& parameters) {
    return 1 - (step.stationary ? stationary_share_left : moving_share_left) *
                   std::min(parameters.tolerance, Parameters{}.tolerance);
}

bool ends_at_t_end(const Scheme& scheme) {
    return scheme.parameters.t_end.value_or(HUGE_VAL) < scheme.life();
}

/// Where a rising function of y passes 0 in the step, or up to `beyond` past its end.
double crossing_of(const numerics::Function& excess, const Step& open, double beyond) {
    const double low = open.bottom();
    const double high = open.top + beyond;
    if (!(excess(high) >= 0)) {
        return HUGE_VAL;
    }
    return excess(low) >= 0 ? low : numerics::find_root(excess, low, high);
}

}  // namespace

double corner_in(const Step& open, double beyond, const Scheme& scheme) {
    const double left = scheme.load.until_corner(open.start);
    if (open.starts_stage || std::isinf(left)) {
        return HUGE_VAL;
    }
    return crossing_of(
        [&](double y) {
            return std::min(scheme.model_time(time_until(open, y, scheme)) / left, 1e3) - 1;
        },
        open, beyond);
}

Crossing find_event(const Step& open, double beyond, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const Parameters& parameters = scheme.parameters;
    Crossing first;
    const auto note = [&](Event event, double y) {
        first = y < first.y ? Crossing{event, y} : first;
    };
    const auto watch = [&](Event event, const numerics::Function& excess) {
        note(event, crossing_of(excess, open, beyond));
    };
    if (open.stationary) {
        watch(Event::start, [&](double y) {
            return evaluate(open.log_opening, open.xi(y)) - std::log(parameters.delta_c);
        });
    } else {
        const double a = parameters.rupture_length;
        watch(Event::rupture, [&](double y) { return open.tips(y).crack / (a + 1) - (a - 1); });
    }
    if (ends_at_t_end(scheme)) {
        const double t_end = parameters.t_end.value_or(0);
        watch(Event::t_end, [&](double y) {
            return scheme.model_time(accepted.time() + time_until(open, y, scheme)) / t_end - 1;
        });
    } else {
        const double last = last_life_used(open, parameters);
        watch(Event::uncracked_life, [&](double y) {
            const model::PathTime at = instant_in(open, time_until(open, y, scheme), scheme);
            return std::min(scheme.load.life_used(at, last / 2), 2.0) / last - 1;
        });
    }
    note(Event::corner, corner_in(open, beyond, scheme));
    return first;
}

// S stays below 2 delta_c / q, as in Dugdale's zone. That bounds the zone's stress from below, and
// so the time in which the tip crosses a zone. For b > 2 the times of all zones to come add up.
double longest_time_left(const AcceptedSteps& accepted) {
    constexpr double margin = 10;
    const Parameters& parameters = accepted.scheme().parameters;
    const Step& step = accepted.last();
    if (step.stationary || parameters.b <= 2 || ends_at_t_end(accepted.scheme())) {
        return HUGE_VAL;
    }
    const Tips tips = step.tips(step.top);
    const double load = step.load(step.top);
    const double longest = 2 * parameters.delta_c / load;
    const double least_stress =
        load / model::uniform_load({tips.crack, std::max(tips.span, longest * longest)});
    return margin * std::pow(least_stress, -parameters.b) *
           (1 + tips.a_squared() / (tips.span * (parameters.b / 2 - 1)));
}

// A long crack has dt/dy ~ Z^(1 - b/2) for b > 2. For b <= 2 it lasts as long as the plate.
std::optional<Limit> rupture_limit(const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const Parameters& parameters = scheme.parameters;
    const Step& step = accepted.last();
    const double y = step.top;
    if (step.stationary || std::exp(y) < long_crack * std::max(step.span(y), 1 + step.origin)) {
        return std::nullopt;
    }
    const double time = scheme.model_time(accepted.time());
    const double life = scheme.life();
    const double ahead = 2 * std::log(parameters.rupture_length) - y;
    const auto time_at_decay = [&](double decay) {
        const double rate = std::exp(step.log_end_rate() + scheme.log_unit);
        return decay > 0 ? std::min(time - rate * std::expm1(-decay * ahead) / decay, life) : life;
    };
    // The decay still approaches its final value, so the two bracket the truth.
    const double early = time_at_decay(-step.acceleration(y));
    const double late = time_at_decay(parameters.b / 2 - 1);
    const bool endless = std::isinf(ahead);
    const Limit limit = lasts_as_long_as_plate(parameters)
                            ? Limit{life, 0}
                            : Limit{(early + late) / 2, std::abs(late - early) / time};
    if (parameters.t_end && *parameters.t_end < limit.time) {
        if (y > last_y) {
            throw RunFailure(
                "the crack grows past a length of 1e86 before t_end; lower t_end or "
                "rupture_length");
        }
        return std::nullopt;
    }
    // The last row of the history takes the span to be settled.
    const double accuracy = scheme.resolution.accuracy;
    const bool settled = endless || std::abs(slope(step.kappa, 1)) < accuracy * step.half;
    const bool precise =
        limit.error < accuracy / 3 && (endless || late < life || 1 - time / life < accuracy);
    // The law knows nothing of a change in the load that is still to come.
    const bool steady = lasts_as_long_as_plate(parameters) ||
                        scheme.load.load(limit.time) < (1 + accuracy) * step.load(y);
    return (settled && precise && steady) || y > last_y ? std::optional(limit) : std::nullopt;
}

}  // namespace czsweep::converged

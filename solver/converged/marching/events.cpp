#include "converged/marching/events.hpp"

#include <algorithm>

#include "numerics/root.hpp"
#include "supervision.hpp"

namespace czsweep::converged {

Crossing find_event(const Step& open, double beyond, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const Parameters& parameters = scheme.parameters;
    Crossing first;
    const auto watch = [&](Event event, const auto& excess) {
        const double low = open.bottom();
        const double high = open.top + beyond;
        if (excess(high) >= 0) {
            const double y = excess(low) >= 0 ? low : numerics::find_root(excess, low, high);
            first = y < first.y ? Crossing{event, y} : first;
        }
    };
    if (open.stage == 0) {
        watch(Event::start, [&](double y) {
            return evaluate(open.log_opening, open.xi(y)) - std::log(parameters.delta_c);
        });
    } else {
        const double a = parameters.rupture_length;
        watch(Event::rupture,
              [&](double y) { return (open.tip(y) - open.span(y)) / (a + 1) - (a - 1); });
    }
    if (parameters.t_end) {
        watch(Event::t_end, [&](double y) {
            return scheme.model_time(accepted.time() + time_until(open, y, scheme)) /
                       *parameters.t_end -
                   1;
        });
    }
    return first;
}

// A long crack has dt/dy ~ Z^(1 - b/2) for b > 2. For b <= 2 it lasts as long as the plate.
std::optional<Limit> rupture_limit(const AcceptedSteps& accepted) {
    constexpr double last_y = 400;
    const Scheme& scheme = accepted.scheme();
    const Parameters& parameters = scheme.parameters;
    const Step& step = accepted.last();
    const double y = step.top;
    if (step.stage == 0 || std::exp(y) < 1e3 * std::max(step.span(y), 1 + step.origin)) {
        return std::nullopt;
    }
    const double time = scheme.model_time(accepted.time());
    const double ahead = 2 * std::log(parameters.rupture_length) - y;
    const auto time_at_decay = [&](double decay) {
        const double rate = std::exp(step.log_end_rate() + scheme.log_unit);
        return decay > 0 ? std::min(time - rate * std::expm1(-decay * ahead) / decay, 1.0) : 1;
    };
    // The decay still approaches its final value, so the two bracket the truth.
    const double early = time_at_decay(-step.acceleration(y));
    const double late = time_at_decay(parameters.b / 2 - 1);
    const bool endless = std::isinf(ahead);
    const Limit limit = endless && parameters.b <= 2
                            ? Limit{1, 0}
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
    const bool settled = endless || std::abs(slope(step.stretching, 1)) < accuracy * step.half;
    const bool precise = limit.error < accuracy / 3 && (endless || late < 1 || 1 - time < accuracy);
    return (settled && precise) || y > last_y ? std::optional(limit) : std::nullopt;
}

}  // namespace czsweep::converged

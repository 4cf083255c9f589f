/// What ends a stage or a run.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

enum class Event : std::int8_t { none, start, corner, rupture, t_end, uncracked_life };

struct Crossing {
    Event event = Event::none;
    double y = HUGE_VAL;
};

/// The first event in the open step, or up to `beyond` past its end.
[[nodiscard]] Crossing find_event(const Step& open, double beyond, const AcceptedSteps& accepted);

/// Where the step reaches the load's next corner, if it does by `beyond` past its end; else
/// infinity.
[[nodiscard]] double corner_in(const Step& open, double beyond, const Scheme& scheme);

/// For b <= 2 a crack reaches no infinite length before the whole plate fails.
[[nodiscard]] inline bool lasts_as_long_as_plate(const Parameters& parameters) {
    return std::isinf(parameters.rupture_length) && parameters.b <= 2;
}

/// A generous bound on the time until rupture, in the model's unit; infinite if none is known.
[[nodiscard]] double longest_time_left(const AcceptedSteps& accepted);

struct Limit {
    double time;
    double error;  ///< Relative.
};

/// The rupture time by the asymptotic law of a long crack, once further steps cannot improve it.
[[nodiscard]] std::optional<Limit> rupture_limit(const AcceptedSteps& accepted);

}  // namespace czsweep::converged

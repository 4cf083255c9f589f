/// What ends a stage or a run.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

enum class Event : std::int8_t { none, start, rupture, t_end };

struct Crossing {
    Event event = Event::none;
    double y = HUGE_VAL;
};

/// The first event in the open step, or up to `beyond` past its end.
[[nodiscard]] Crossing find_event(const Step& open, double beyond, const AcceptedSteps& accepted);

struct Limit {
    double time;
    double error;  ///< Relative.
};

/// The rupture time by the asymptotic law of a long crack, once further steps cannot improve it.
[[nodiscard]] std::optional<Limit> rupture_limit(const AcceptedSteps& accepted);

}  // namespace czsweep::converged

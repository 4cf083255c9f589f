/// What ends a stage or a run.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "converged/zone.hpp"

namespace czsweep::converged {

enum class Event : std::int8_t { none, start, rupture, t_end };

struct Crossing {
    Event event = Event::none;
    double y = HUGE_VAL;
};

/// The first event in the open step, or up to `beyond` past its end.
[[nodiscard]] Crossing find_event(const Step& open, double beyond, const Chronicle& chronicle);

/// How far in Z the crack's tip runs with no time passing, from the zone at the end of the last
/// finished step; 0 if it stays. The opening may first fall short by the share `barrier`.
[[nodiscard]] double jump_distance(const Zone& zone, double barrier, const Chronicle& chronicle);

struct Limit {
    double time;
    double error;  ///< Relative.
};

/// The rupture time by the asymptotic law of a long crack, once further steps cannot improve it.
[[nodiscard]] std::optional<Limit> rupture_limit(const Chronicle& chronicle);

}  // namespace czsweep::converged

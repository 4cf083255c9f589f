/// The load during one step. It is a function of time, which is an unknown of the step.
#pragma once

#include "converged/representation/step.hpp"

namespace czsweep::converged {

/// The instant a time `elapsed` into the step. A step ends at the load's next corner, so it sees
/// the load go on smoothly past that. Only a starting step after the first may cross corners.
[[nodiscard]] model::PathTime instant_in(const Step& step, double elapsed, const Scheme& scheme);

/// Whether the load may depend on how long the step takes.
[[nodiscard]] bool load_may_rise(const Step& step, const Scheme& scheme);

/// What the load at one collocation node adds to the step's `log_load`, for each unit of ln q.
[[nodiscard]] Polynomial load_basis(const Step& step, std::size_t node, const Scheme& scheme);

/// Brings the step's `log_load` and `log_uniform_damage` up to date with its `log_rate`.
void follow_load(Step& step, const Scheme& scheme);

/// The share of the load at the step's end that was added during it.
[[nodiscard]] double added_load(const Step& step);

}  // namespace czsweep::converged

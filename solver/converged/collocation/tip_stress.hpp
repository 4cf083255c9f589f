/// The stress at the zone's tip, where it is finite.
#pragma once

#include "converged/collocation/collocation.hpp"

namespace czsweep::converged {

/// Sets the step's `log_tip_stress`, if gamma < 1/2.
void fit_tip_stress(Step& step, const Collocation& equations, const Scheme& scheme);

}  // namespace czsweep::converged

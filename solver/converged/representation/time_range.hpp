/// Where the converged solver keeps its times within the range of a double, as natural logarithms.
/// They span hundreds of decades, mostly below the delay time, so it counts them in a unit of its
/// own that puts the delay time near the top.
#pragma once

namespace czsweep::converged {

/// A lower bound on the delay time lies here.
inline constexpr double log_delay_bound = 400;

/// A first step's ln(dt/dy) is sought between these.
inline constexpr double lowest_guessed_log_rate = -550;
inline constexpr double highest_guessed_log_rate = 650;

/// Below this, the floor of -620 in `kernels::Exponential` would distort the times.
inline constexpr double lowest_log_rate = -590;

}  // namespace czsweep::converged

/// The course of the two tips, read off a finished pass.
#pragma once

#include "converged/march.hpp"

namespace czsweep::converged {

[[nodiscard]] History tip_history(const Chronicle& chronicle, const Course& course);

/// The zone's greatest length.
[[nodiscard]] double longest_zone(const Chronicle& chronicle);

/// The values of y in a step at which histories have rows: rising, and ending at its end.
[[nodiscard]] std::vector<double> row_places(const Step& step, int per_step);

}  // namespace czsweep::converged

/// The result of the two tips, read off a finished pass.
#pragma once

#include "converged/marching/march.hpp"

namespace czsweep::converged {

[[nodiscard]] History tip_history(const AcceptedSteps& accepted, const PassResult& result);

/// The values of y in a step at which histories have rows: rising, and ending at its end.
[[nodiscard]] std::vector<double> row_places(const Step& step, int per_step);

}  // namespace czsweep::converged

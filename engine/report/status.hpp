/// The state of a result file, as `czsweep status` prints it.
#pragma once

#include <iosfwd>
#include <string>
#include "store/results.hpp"

namespace czsweep {

/// Counts the runs by status, and lists cautions and failures. `results` were read from `path`.
void print_status(std::ostream& out, const Results& results, const std::string& path);

}  // namespace czsweep

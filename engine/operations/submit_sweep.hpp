/// Checks a sweep and its output, and submits it to Slurm.
#pragma once

#include "dispatch/slurm.hpp"

namespace czsweep {

/// With `print_only` it prints the script that would submit the jobs. Returns the exit status.
[[nodiscard]] int submit_sweep(const Submission& submission, bool print_only);

}  // namespace czsweep

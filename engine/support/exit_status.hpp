#pragma once

namespace czsweep {

inline constexpr int exit_done = 0;
inline constexpr int exit_runs_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_file_error = 3;
inline constexpr int exit_signal_base = 128;

}  // namespace czsweep

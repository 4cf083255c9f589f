/// Stopping on request.
#pragma once

namespace czsweep {

/// From now on SIGINT, SIGTERM, SIGUSR1 and (unless under nohup) SIGHUP ask for a stop. A second
/// SIGINT, a second or more after the first, ends the process at once.
void catch_stop_signals();

/// The first signal that asked for a stop, or 0.
[[nodiscard]] int stop_signal();

}  // namespace czsweep

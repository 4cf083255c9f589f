/// Solves what a result file lacks of a sweep.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>
#include "dispatch/schedule.hpp"
#include "dispatch/shard.hpp"

namespace czsweep {

struct RunRequest {
    std::string sweep;                   ///< The sweep file's path.
    std::vector<std::string> overrides;  ///< Each is KEY=VALUE.
    std::string command_line;            ///< For the file's record.
    std::filesystem::path output;
    Shard shard;
    std::optional<int> threads;     ///< In each rank. None: all its cores.
    std::optional<double> timeout;  ///< Seconds for each run.
    Redo redo;
    bool wait = false;  ///< For another writer of the file.
    bool may_use_mpi = true;
};

/// Logs its progress, prints the table, and returns the exit status.
[[nodiscard]] int run_sweep(const RunRequest& request);

}  // namespace czsweep

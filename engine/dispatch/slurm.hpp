/// The shell script that submits a sweep to Slurm. It does it all, so what is printed is what runs.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>
#include "dispatch/schedule.hpp"

namespace czsweep {

inline constexpr std::int64_t default_shards = 16;

struct Submission {
    std::filesystem::path sweep;
    std::filesystem::path output;
    std::vector<std::string> overrides;  ///< Each is KEY=VALUE.
    std::optional<double> timeout;       ///< Seconds for each run.
    Redo redo;
    std::optional<int> shards;
    std::optional<int> throttle;  ///< The most tasks that run at once.
    std::optional<int> cores;     ///< For each task.
    std::string time_limit;       ///< As sbatch takes it, or empty.
    std::vector<std::string> sbatch_options;
};

struct SlurmScript {
    std::string text;
    std::int64_t shards = 0;
    std::string folder;  ///< Where the shards' files and logs go.
};

/// For a sweep of so many runs. Throws `InputError` for what sbatch or the script could not take.
[[nodiscard]] SlurmScript slurm_script(const Submission& submission, std::size_t runs);

}  // namespace czsweep

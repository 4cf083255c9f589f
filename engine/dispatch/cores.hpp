/// How many threads each process should solve with.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace czsweep {

/// Where a process runs, and what it may use there. A count of 0 means that none is set.
struct Placement {
    std::string host{};
    std::vector<int> cores{};  ///< Its affinity.
    int host_cores = 0;        ///< The cores that it would have if it were not bound.
    std::string cgroup{};
    int quota = 0;       ///< Cores' worth of time, for all processes in its cgroup.
    int node_grant = 0;  ///< Slurm's cores for all the job's processes on its host.
    int task_grant = 0;  ///< Slurm's cores for it alone.
    int threads_asked = 0;
};

/// `threads_asked` comes from the argument, or else from OMP_NUM_THREADS.
[[nodiscard]] Placement own_placement(std::optional<int> threads_asked);

/// The tightest CPU quota on a cgroup and its ancestors, in cores and rounded up; 0 if there is
/// none. `membership` is the text of /proc/self/cgroup.
[[nodiscard]] int cgroup_quota(const std::string& membership,
                               const std::filesystem::path& root = "/sys/fs/cgroup");

/// The threads for each process: what it asked for, or else its share of the cores.
[[nodiscard]] std::vector<int> share_cores(std::span<const Placement> processes);

/// A warning if a launcher's binding starves threads or leaves cores idle, and otherwise empty.
[[nodiscard]] std::string describe_starvation(std::span<const Placement> processes);

}  // namespace czsweep

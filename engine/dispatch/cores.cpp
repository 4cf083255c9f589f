#include "dispatch/cores.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <numeric>
#include <set>
#include <sstream>
#include <thread>

#include "dispatch/launcher.hpp"
#include "store/lock.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// The smaller of two limits, where 0 is no limit.
int tighter(int one, int other) {
    return one == 0 || other == 0 ? one + other : std::min(one, other);
}

std::vector<int> bound_cores() {
    std::set<int> cores;
    // With OMP_PROC_BIND, OpenMP has narrowed this thread's affinity to the first of its places.
    for (int place = 0; place < omp_get_num_places(); ++place) {
        std::vector<int> ids(omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, ids.data());
        cores.insert(ids.begin(), ids.end());
    }
#ifdef __linux__
    if (cpu_set_t mask; cores.empty() && ::sched_getaffinity(0, sizeof mask, &mask) == 0) {
        for (int core = 0; core < CPU_SETSIZE; ++core) {
            if (CPU_ISSET(core, &mask)) {
                cores.insert(core);
            }
        }
    }
#endif
    std::vector<int> list(cores.begin(), cores.end());
    if (list.empty()) {
        list.resize(omp_get_num_procs());
        std::iota(list.begin(), list.end(), 0);
    }
    return list;
}

/// A thread that asks for every core is given those of its cpuset.
int unbound_core_count() {
    int count = 0;
#ifdef __linux__
    std::thread([&count] {
        cpu_set_t mask{};
        for (int core = 0; core < CPU_SETSIZE; ++core) {
            CPU_SET(core, &mask);
        }
        if (::sched_setaffinity(0, sizeof mask, &mask) == 0 &&
            ::sched_getaffinity(0, sizeof mask, &mask) == 0) {
            count = CPU_COUNT(&mask);
        }
    }).join();
#endif
    return count;
}

/// Version 2 has "QUOTA PERIOD" or "max PERIOD" in one file. Version 1 has two, and -1 for none.
int quota_in(const std::filesystem::path& folder) {
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
        std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
        std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    return quota > 0 && period > 0 ? static_cast<int>(std::min(std::ceil(quota / period), 1e6)) : 0;
}

struct Host {
    std::map<int, int> users_of_core;
    std::map<std::string, int> users_of_cgroup;
    int processes = 0;
};

std::map<std::string, Host> hosts_of(std::span<const Placement> processes) {
    std::map<std::string, Host> hosts;
    for (const Placement& process : processes) {
        Host& host = hosts[process.host];
        for (const int core : process.cores) {
            ++host.users_of_core[core];
        }
        ++host.users_of_cgroup[process.cgroup];
        ++host.processes;
    }
    return hosts;
}

}  // namespace

int cgroup_quota(const std::string& membership, const std::filesystem::path& root) {
    int quota = 0;
    std::istringstream lines(membership);
    for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                            std::getline(lines, controllers, ':') &&
                                            std::getline(lines, path);) {
        if (controllers.empty() || ("," + controllers + ",").find(",cpu,") != std::string::npos) {
            std::filesystem::path folder = root / controllers;
            quota = tighter(quota, quota_in(folder));
            for (const auto& name : std::filesystem::path(path).relative_path()) {
                quota = tighter(quota, quota_in(folder /= name));
            }
        }
    }
    return quota;
}

Placement own_placement(std::optional<int> threads_asked) {
    std::string cgroup;
    std::getline(std::ifstream("/proc/self/cgroup"), cgroup, '\0');
    return {.host = this_host(),
            .cores = bound_cores(),
            .host_cores = find_launch() ? unbound_core_count() : 0,
            .cgroup = cgroup,
            .quota = cgroup_quota(cgroup),
            .node_grant = count_in_environment("SLURM_CPUS_ON_NODE").value_or(0),
            .task_grant = count_in_environment("SLURM_CPUS_PER_TASK").value_or(0),
            .threads_asked =
                threads_asked.value_or(count_in_environment("OMP_NUM_THREADS").value_or(0))};
}

std::vector<int> share_cores(std::span<const Placement> processes) {
    const std::map<std::string, Host> hosts = hosts_of(processes);
    std::vector<int> threads;
    for (const Placement& process : processes) {
        const Host& host = hosts.at(process.host);
        double cores = 0;
        for (const int core : process.cores) {
            cores += 1.0 / host.users_of_core.at(core);
        }
        // Rounded up, as a thread too many costs less than an idle core.
        const auto each = [](double total, int users) {
            return static_cast<int>(std::ceil(total / users - 1e-6));
        };
        int share = tighter(each(cores, 1), process.task_grant);
        share = tighter(share, each(process.node_grant, host.processes));
        share = tighter(share, each(process.quota, host.users_of_cgroup.at(process.cgroup)));
        threads.push_back(process.threads_asked > 0 ? process.threads_asked : std::max(share, 1));
    }
    return threads;
}

std::string describe_starvation(std::span<const Placement> processes) {
    const std::map<std::string, Host> hosts = hosts_of(processes);
    for (std::size_t rank = 0; rank < processes.size(); ++rank) {
        const Placement& process = processes[rank];
        const int own = static_cast<int>(process.cores.size());
        const int in_use = static_cast<int>(hosts.at(process.host).users_of_core.size());
        const int wanted = process.threads_asked > 0 ? process.threads_asked : process.task_grant;
        const int on_offer =
            tighter(tighter(process.host_cores, process.node_grant), process.quota);
        if (own >= process.host_cores || (wanted > 0 ? own >= wanted : in_use >= on_offer)) {
            continue;
        }
        const std::string loss =
            wanted > 0 ? fmt::format("which starves its {} threads", wanted)
                       : fmt::format("and the ranks use {} of the {} there", in_use, on_offer);
        return fmt::format(
            "rank {} is bound to {} core{} of {}, {}; use `mpirun --bind-to none`, or give srun "
            "its own --cpus-per-task",
            rank, own, own == 1 ? "" : "s", printable(process.host), loss);
    }
    return "";
}

}  // namespace czsweep

#include <doctest/doctest.h>

#include "../store/samples.hpp"
#include "dispatch/cores.hpp"

using namespace czsweep;

namespace {

using Processes = std::vector<Placement>;
using Threads = std::vector<int>;

Placement on(const char* host, std::vector<int> cores) {
    return {.host = host, .cores = std::move(cores), .host_cores = 4};
}

bool starves(const Processes& processes) {
    return describe_starvation(processes).find("--bind-to none") != std::string::npos;
}

}  // namespace

TEST_CASE("ranks share the cores that they have in common") {
    const Placement unbound = on("a", {0, 1, 2, 3});
    CHECK(share_cores(Processes{unbound, unbound, on("b", {0, 1, 2, 3})}) == Threads{2, 2, 4});
    CHECK(share_cores(Processes{on("a", {0, 1, 2}), on("a", {3})}) == Threads{3, 1});
    CHECK(share_cores(Processes(5, unbound)) == Threads(5, 1));
}

TEST_CASE("a quota or Slurm's grant limits the threads, unless a number was asked for") {
    for (const auto limit : {&Placement::quota, &Placement::node_grant, &Placement::task_grant}) {
        Placement process = on("a", {0, 1, 2, 3, 4, 5, 6, 7});
        process.*limit = 2;
        const int each = limit == &Placement::task_grant ? 2 : 1;
        CHECK(share_cores(Processes{process}) == Threads{2});
        CHECK(share_cores(Processes{process, process}) == Threads{each, each});
        process.threads_asked = 5;
        CHECK(share_cores(Processes{process}) == Threads{5});
    }
}

TEST_CASE("binding is warned of only where it starves threads or leaves cores idle") {
    CHECK(starves({on("a", {0}), on("a", {1})}));
    CHECK_FALSE(starves({on("a", {0, 1}), on("a", {2, 3})}));

    Placement bound = on("a", {0});
    bound.threads_asked = 1;
    CHECK_FALSE(starves({bound}));
    bound.threads_asked = 2;
    CHECK(starves({bound}));
    bound.threads_asked = 0;
    bound.node_grant = 1;
    CHECK_FALSE(starves({bound}));
    bound.task_grant = 4;
    CHECK(starves({bound}));
}

TEST_CASE("the tightest quota of a cgroup and its ancestors counts, in both versions") {
    const samples::Folder root;
    std::filesystem::create_directories(root / "job/step");
    samples::write_file(root / "job/step/cpu.max", "max 100000\n");
    CHECK(cgroup_quota("0::/job/step\n", root / "") == 0);
    samples::write_file(root / "job/cpu.max", "250000 100000\n");
    CHECK(cgroup_quota("0::/job/step\n", root / "") == 3);

    std::filesystem::create_directories(root / "cpu,cpuacct/job");
    for (const std::string folder : {"cpu,cpuacct", "cpu,cpuacct/job"}) {
        samples::write_file(root / folder.c_str() / "cpu.cfs_period_us", "50000\n");
    }
    samples::write_file(root / "cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    samples::write_file(root / "cpu,cpuacct/job/cpu.cfs_quota_us", "100000\n");
    CHECK(cgroup_quota("3:cpuset:/job\n2:cpu,cpuacct:/job\n", root / "") == 2);
}

/// How fast rank 0 takes results in and stores them. bench_cluster.py starts it under mpirun:
///
///     intake PROGRAM SWEEP.yaml FILE.h5 THREADS SECONDS
///
/// Rank 0 solves nothing, and the others answer every job with a copy of one real solution, for
/// which each thread first sleeps, so that a small machine can pose as many cores. It prints the
/// results journalled each second, the processor seconds that each cost rank 0 until then, and the
/// results each second up to the finished HDF5 file.

#include <chrono>
#include <cstdio>
#include <ctime>
#include <exception>
#include <string>
#include <thread>

#include "dispatch/coordinator.hpp"
#include "dispatch/launcher.hpp"
#include "dispatch/worker.hpp"
#include "store/store.hpp"

using namespace czsweep;

namespace {

void take_results(Coordinator& coordinator, const Plan& plan, const char* file) {
    Store store(file);
    Schedule schedule(plan, planned_runs(store.add(sweep_of(plan, {}, ""))), store.summary(), {});
    DispatchOptions options;
    options.gather = [&](const Deliver& deliver, const std::function<bool()>& should_stop) {
        coordinator.serve(schedule, {}, deliver, should_stop);
    };
    const ResultSink sink{[&](std::vector<RunResult>& results) { store.record(results); },
                          [&] { return store.work_ahead(); }};

    const auto start = std::chrono::steady_clock::now();
    const std::clock_t processor_start = std::clock();
    const auto count = static_cast<double>(schedule.job_count());
    const auto rate = [&] {
        const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
        return count / wall.count();
    };
    dispatch([] { return std::vector<Job>(); }, sink, options);
    const double journalled = rate();
    const double processor = static_cast<double>(std::clock() - processor_start) / CLOCKS_PER_SEC;
    store.commit();
    std::printf("%g %g %g\n", journalled, processor / count, rate());
}

void play_rank(const char* program, const char* sweep, const char* file, int threads,
               std::chrono::duration<double> delay) {
    const auto messenger = connect_ranks(Launch{find_launch().value_or(Launch{}).ranks}, program);
    const wire::Greeting greeting{wire::this_build(), "",
                                  own_placement(messenger->rank() == 0 ? 1 : threads)};
    const Plan plan = plan_file(sweep);
    if (messenger->rank() == 0) {
        Coordinator coordinator(*messenger, greeting);
        take_results(coordinator, plan, file);
        return;
    }
    DispatchOptions options;
    options.solver = [delay, solution = solve(parameters_of(plan.run(0)), {plan.histories})](
                         const Parameters&, const Options&) {
        std::this_thread::sleep_for(delay);
        return solution;
    };
    work_for_rank_0(*messenger, greeting, options);
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 6) {
        std::fputs("usage: intake PROGRAM SWEEP.yaml FILE.h5 THREADS SECONDS\n", stderr);
        return 2;
    }
    try {
        play_rank(argv[1], argv[2], argv[3], std::stoi(argv[4]),
                  std::chrono::duration<double>(std::stod(argv[5])));
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
    return 0;
}

#include "dispatch/dispatch.hpp"

#include <fmt/format.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <utility>

#include "design/search.hpp"
#include "dispatch/result_queue.hpp"
#include "plan/complete.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace czsweep {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t queue_bytes = std::size_t{8} << 20;

/// A run that took longer than this is journalled at once. Shorter ones may wait for a batch.
constexpr double urgent_seconds = 2e-3;
constexpr std::chrono::milliseconds batch_interval{20};

/// glibc would hand each run's memory back to the kernel, and the next run would fault it in again.
/// These are the highest limits that it reaches by itself.
void keep_freed_memory() {
#ifdef __GLIBC__
    ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
    ::mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

design::Answer search_for(KeyIndex sought, const Run& run, const DispatchOptions& options,
                          const Options& solver_options) {
    const auto plate_with = [&](double value) {
        const Run plate = planning::with_sought_value(run, value);
        return design::Plate{parameters_of(plate, options.definitions), scales_of(plate).time};
    };
    return design::search(
        {sought, run[key_index("target_life")], planning::with_stand_in(run)[sought], plate_with},
        options.solver, solver_options);
}

void solve_all(const JobSource& source, ResultQueue& queue, const DispatchOptions& options) {
    while (!options.should_stop()) {
        const std::vector<Job> jobs = source();
        if (jobs.empty()) {
            return;
        }
        for (auto job = jobs.begin(); job != jobs.end() && !options.should_stop(); ++job) {
            if (std::optional<RunResult> result = solve_job(*job, options)) {
                const bool urgent = result->row[column_index("seconds")] > urgent_seconds;
                queue.push(std::move(*result), urgent);
            }
        }
    }
}

void write_all(ResultQueue& queue, const ResultSink& sink) {
    bool busy = false;
    while (auto results = queue.take(busy ? std::chrono::milliseconds(0) : batch_interval)) {
        if (!results->empty()) {
            sink.take(*results);
        }
        busy = sink.idle();
    }
}

}  // namespace

Solution solve_on_this_thread(const Parameters& parameters, const Options& options) {
    thread_local Solver solver;
    return solver.solve(parameters, options);
}

std::optional<RunResult> solve_job(const Job& job, const DispatchOptions& options) {
    const auto start = Clock::now();
    const auto seconds = [start] {
        return std::chrono::duration<double>(Clock::now() - start).count();
    };
    bool timed_out = false;
    const auto should_stop = [&] {
        timed_out = options.timeout && seconds() > *options.timeout;
        return timed_out || options.should_stop();
    };

    const Options solver_options{job.histories, std::ref(should_stop)};
    const std::optional<KeyIndex> sought = sought_key(job.run);
    design::Answer answer;
    Solution& solution = answer.solution;
    try {
        if (sought) {
            answer = search_for(*sought, job.run, options, solver_options);
        } else {
            solution = options.solver(parameters_of(job.run, options.definitions), solver_options);
        }
    } catch (const std::exception& error) {
        solution.message = std::string("the solver broke down: ") + error.what();
    }
    if (solution.outcome == Outcome::stopped) {
        if (!timed_out) {
            return std::nullopt;
        }
        solution.message = fmt::format("not finished within --timeout {} s", *options.timeout);
    }
    RunResult result = solved(job.number, planning::with_sought_value(job.run, answer.value),
                              std::move(solution), job.histories, seconds());
    if (sought) {
        result.row[column_index("found_error")] = answer.error;
        result.row[column_index("solves")] = answer.solves;
    }
    if (answer.is_out_of_reach) {
        result.row[column_index("status")] = static_cast<double>(Status::out_of_range);
    }
    return result;
}

// The team runs beside the calling thread, which sleeps until there is something to write. So the
// writer takes no place in the team, and HDF5 stays on one thread.
void dispatch(const JobSource& source, const ResultSink& sink, const DispatchOptions& options) {
    keep_freed_memory();
    std::atomic<bool> broken = false;
    std::exception_ptr error;
    const auto keep_first_error = [&](const auto& work) {
        try {
            work();
        } catch (...) {
            if (!broken.exchange(true)) {
                error = std::current_exception();
                options.release_source();
            }
        }
    };
    DispatchOptions team_options = options;
    team_options.should_stop = [&] { return broken || options.should_stop(); };

    ResultQueue queue(queue_bytes);
    std::thread gatherer;
    if (options.gather) {
        gatherer = std::thread([&] {
            const Deliver deliver = [&](RunResult result) { queue.push(std::move(result), false); };
            keep_first_error([&] { options.gather(deliver, team_options.should_stop); });
        });
    }
    std::thread team([&] {
#pragma omp parallel num_threads(options.threads)
        keep_first_error([&] { solve_all(source, queue, team_options); });
        if (gatherer.joinable()) {
            gatherer.join();
        }
        queue.close();
    });
    keep_first_error([&] { write_all(queue, sink); });
    queue.close();
    team.join();
    if (error) {
        std::rethrow_exception(error);
    }
}

}  // namespace czsweep

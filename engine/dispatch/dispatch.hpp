/// Solves runs on a team of threads. It knows neither where they come from nor where they go.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "store/run_result.hpp"

namespace czsweep {

struct Job {
    RunNumber number = 0;
    Run run;
    Histories histories = Histories::tips;
};

/// Gives each free thread its next jobs, or none when there are no more. Several threads call it at
/// once.
using JobSource = std::function<std::vector<Job>()>;

/// Both are called on the thread that calls `dispatch`.
struct ResultSink {
    std::function<void(std::vector<RunResult>&)> take;
    /// Called between batches, at least twenty times a second. It should be brief, and return true
    /// to be called again as soon as no result is waiting.
    std::function<bool()> idle = [] { return false; };
};

/// Passes a result on to the sink. It waits while the sink is behind.
using Deliver = std::function<void(RunResult)>;

/// `solve`, by a `Solver` that the calling thread keeps from run to run.
[[nodiscard]] Solution solve_on_this_thread(const Parameters& parameters, const Options& options);

struct DispatchOptions {
    int threads = 1;
    std::optional<double> timeout{};  ///< Seconds that one run may take.
    /// Polled by all solving threads. True abandons the runs in progress, which yield no result.
    std::function<bool()> should_stop = [] { return false; };
    std::function<Solution(const Parameters&, const Options&)> solver = solve_on_this_thread;
    /// Called after an error, for a source that makes threads wait: it must let them go.
    std::function<void()> release_source = [] {};
    /// Runs on a thread beside the team, to bring in results that were solved elsewhere.
    std::function<void(const Deliver&, const std::function<bool()>& should_stop)> gather{};
    Definitions definitions{};  ///< The series and paths that the jobs refer to.
};

/// Solves one job on the calling thread. None if it was abandoned.
[[nodiscard]] std::optional<RunResult> solve_job(const Job& job, const DispatchOptions& options);

/// Returns once the sink has every result. An exception from the source or the sink stops the
/// threads and is passed on.
void dispatch(const JobSource& source, const ResultSink& sink, const DispatchOptions& options);

}  // namespace czsweep

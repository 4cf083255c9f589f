/// Which of a plan's runs to solve, and in what order.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <unordered_map>
#include <vector>

#include "dispatch/dispatch.hpp"
#include "plan/plan.hpp"
#include "store/summary.hpp"

namespace czsweep {

/// Which stored runs to solve again, besides those that lack histories.
struct Redo {
    bool failed = false;    ///< Timed-out runs too.
    bool outdated = false;  ///< From another revision of the solver.
};

/// One of a plan's runs, with its number in the result file.
struct PlannedRun {
    std::uint32_t index = 0;
    RunNumber number = 0;
};

/// Seconds on one core: finite and above 0.
[[nodiscard]] double cost_estimate(const Run& run, const Definitions& definitions);

/// Pairs each run of a plan with the number that `Store::add` gave it.
[[nodiscard]] std::vector<PlannedRun> planned_runs(std::span<const RunNumber> numbers);

/// The candidates that the summary lacks, costliest first, so that no thread starts a long run
/// while the others are finishing. A sharing group (see `sharing_identity`) stays together at the
/// place of its costliest. Runs that pose the same problem are solved once.
class Schedule {
public:
    /// The plan must outlive the schedule.
    Schedule(const Plan& plan, std::span<const PlannedRun> candidates, const Summary& summary,
             Redo redo);

    [[nodiscard]] const Definitions& definitions() const { return plan_.definitions; }
    [[nodiscard]] std::size_t job_count() const { return tasks_.size(); }
    [[nodiscard]] std::size_t run_count() const { return tasks_.size() + duplicates_.size(); }

    /// Estimated seconds on one core, for all jobs and for one run; 0 for a duplicate.
    [[nodiscard]] double total_cost() const { return total_cost_; }
    [[nodiscard]] double cost_of(RunNumber number) const { return costs_[number]; }

    /// The next job for one of so many threads, and a few more of its sharing group. None when all
    /// have been handed out. Safe to call from several threads.
    [[nodiscard]] std::vector<Job> next(std::size_t threads);

    /// The next `least` jobs, and then more, up to `most`, while all of them together are estimated
    /// to take at most `seconds`. Safe to call from several threads, and beside `next`.
    [[nodiscard]] std::vector<Job> next_batch(std::size_t least, std::size_t most, double seconds);

    [[nodiscard]] std::size_t jobs_left() const;

    /// Appends a copy of each result for every other run that poses its problem.
    void add_duplicates(std::vector<RunResult>& results) const;

private:
    struct Task {
        PlannedRun run;
        Histories histories;
        std::uint32_t group;  ///< Counted in the plan's order.
    };

    /// Takes jobs for as long as `wanted(task, jobs taken so far)` holds.
    [[nodiscard]] std::vector<Job> take_while(
        const std::function<bool(const Task&, std::size_t)>& wanted);

    const Plan& plan_;
    std::vector<Task> tasks_;
    std::unordered_multimap<RunNumber, PlannedRun> duplicates_;
    std::vector<double> costs_;
    double total_cost_ = 0;
    std::mutex mutex_;
    std::atomic<std::size_t> handed_out_ = 0;
};

}  // namespace czsweep

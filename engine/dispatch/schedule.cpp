#include "dispatch/schedule.hpp"

#include <algorithm>

namespace czsweep {
namespace {

bool needs_solving(const Summary& summary, RunNumber number, Histories wanted, Redo redo) {
    const Status status = summary.status(number);
    return status == Status::pending || (redo.failed && is_failure(status)) ||
           (redo.outdated && summary.is_outdated(number)) ||
           (status == Status::ok && summary.histories(number) < wanted);
}

}  // namespace

// The engine's own time for a run is the least that any run costs.
double cost_estimate(const Run& run) {
    constexpr double least = 1e-5;
    constexpr double most = 1e7;
    const double cost = estimated_cost(parameters_of(run));
    return cost > least ? std::min(cost, most) : least;
}

std::vector<PlannedRun> planned_runs(std::span<const RunNumber> numbers) {
    std::vector<PlannedRun> runs;
    runs.reserve(numbers.size());
    for (const RunNumber number : numbers) {
        runs.push_back({static_cast<std::uint32_t>(runs.size()), number});
    }
    return runs;
}

Schedule::Schedule(const Plan& plan, std::span<const PlannedRun> candidates, const Summary& summary,
                   Redo redo)
    : plan_(plan), costs_(summary.size()) {
    std::unordered_map<Identity, std::size_t> task_of_problem;
    for (const PlannedRun& candidate : candidates) {
        if (!needs_solving(summary, candidate.number, plan.histories, redo)) {
            continue;
        }
        // Solving again never leaves a run with less than it had.
        const Histories histories = std::max(plan.histories, summary.histories(candidate.number));
        const Run run = plan.run(candidate.index);
        if (is_physical(run)) {
            const auto [entry, is_new] =
                task_of_problem.try_emplace(problem_identity(run), tasks_.size());
            if (!is_new) {
                Task& task = tasks_[entry->second];
                task.histories = std::max(task.histories, histories);
                twins_.emplace(task.run.number, candidate);
                continue;
            }
        }
        tasks_.push_back({candidate, histories});
        costs_[candidate.number] = cost_estimate(run);
        total_cost_ += costs_[candidate.number];
    }
    std::stable_sort(tasks_.begin(), tasks_.end(), [&](const Task& one, const Task& other) {
        return costs_[one.run.number] > costs_[other.run.number];
    });
}

std::optional<Job> Schedule::next() {
    const std::size_t position = handed_out_++;
    return position < tasks_.size() ? std::optional(job_at(position)) : std::nullopt;
}

std::vector<Job> Schedule::next_batch(std::size_t least, std::size_t most, double seconds) {
    std::vector<Job> jobs;
    for (std::size_t position = handed_out_; position < tasks_.size();) {
        const double cost = costs_[tasks_[position].run.number];
        if (jobs.size() >= least && (jobs.size() >= most || cost > seconds)) {
            break;
        }
        if (handed_out_.compare_exchange_weak(position, position + 1)) {
            jobs.push_back(job_at(position++));
            seconds -= cost;
        }
    }
    return jobs;
}

std::size_t Schedule::jobs_left() const {
    return tasks_.size() - std::min<std::size_t>(handed_out_, tasks_.size());
}

Job Schedule::job_at(std::size_t position) const {
    const Task& task = tasks_[position];
    return Job{task.run.number, plan_.run(task.run.index), task.histories};
}

void Schedule::add_twins(std::vector<RunResult>& results) const {
    for (std::size_t i = 0, count = results.size(); i < count; ++i) {
        for (auto [twin, end] = twins_.equal_range(results[i].number); twin != end; ++twin) {
            RunResult copy = results[i];
            copy.assign_to(twin->second.number, plan_.run(twin->second.index));
            results.push_back(std::move(copy));
        }
    }
}

}  // namespace czsweep

#include "dispatch/schedule.hpp"
#include "design/search.hpp"
#include "plan/complete.hpp"

#include <algorithm>
#include <tuple>

namespace czsweep {
namespace {

/// The most work that one thread takes at a time, unless one run is longer.
constexpr double group_seconds = 0.25;

bool needs_solving(const Summary& summary, RunNumber number, Histories wanted, Redo redo) {
    const Status status = summary.status(number);
    return status == Status::pending || (redo.failed && is_failure(status)) ||
           (redo.outdated && summary.is_outdated(number)) ||
           (status == Status::ok && summary.histories(number) < wanted);
}

}  // namespace

// The engine's own time for a run is the least that any run costs.
double cost_estimate(const Run& run, const Definitions& definitions) {
    constexpr double least = 1e-5;
    constexpr double most = 1e7;
    const double cost = estimated_cost(parameters_of(planning::with_stand_in(run), definitions)) *
                        (sought_key(run) ? design::usual_solves : 1);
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
    std::unordered_map<Identity, std::uint32_t> groups;
    std::vector<double> group_costs;  // Of each one's costliest run.
    for (const PlannedRun& candidate : candidates) {
        if (!needs_solving(summary, candidate.number, plan.histories, redo)) {
            continue;
        }
        // Solving again never leaves a run with less than it had.
        const Histories histories = std::max(plan.histories, summary.histories(candidate.number));
        const Run run = plan.run(candidate.index);
        if ((is_physical(run) || is_sampled(run)) && !sought_key(run)) {
            const auto [entry, is_new] =
                task_of_problem.try_emplace(problem_identity(run), tasks_.size());
            if (!is_new) {
                Task& task = tasks_[entry->second];
                task.histories = std::max(task.histories, histories);
                duplicates_.emplace(task.run.number, candidate);
                continue;
            }
        }
        const double cost = costs_[candidate.number] = cost_estimate(run, plan.definitions);
        total_cost_ += cost;
        auto group = static_cast<std::uint32_t>(group_costs.size());
        if (const std::optional<Identity> identity = sharing_identity(run)) {
            group = groups.try_emplace(*identity, group).first->second;
        }
        group_costs.resize(std::max<std::size_t>(group_costs.size(), group + 1));
        group_costs[group] = std::max(group_costs[group], cost);
        tasks_.push_back({candidate, histories, group});
    }
    std::ranges::stable_sort(tasks_, {}, [&](const Task& task) {
        return std::tuple(-group_costs[task.group], task.group, -costs_[task.run.number]);
    });
}

std::vector<Job> Schedule::next(std::size_t threads) {
    // At most half of the thread's share of what is left, so that the threads finish together.
    const std::size_t most = jobs_left() / (2 * threads);
    std::uint32_t group = 0;
    double seconds = 0;
    return take_while([&](const Task& task, std::size_t taken) {
        group = taken == 0 ? task.group : group;
        seconds += costs_[task.run.number];
        return taken == 0 || (task.group == group && taken < most && seconds <= group_seconds);
    });
}

std::vector<Job> Schedule::next_batch(std::size_t least, std::size_t most, double seconds) {
    return take_while([&](const Task& task, std::size_t taken) {
        seconds -= costs_[task.run.number];
        return taken < least || (taken < most && seconds >= 0);
    });
}

std::vector<Job> Schedule::take_while(const std::function<bool(const Task&, std::size_t)>& wanted) {
    const std::lock_guard lock(mutex_);
    std::vector<Job> jobs;
    for (; handed_out_ < tasks_.size() && wanted(tasks_[handed_out_], jobs.size()); ++handed_out_) {
        const Task& task = tasks_[handed_out_];
        jobs.push_back({task.run.number, plan_.run(task.run.index), task.histories});
    }
    return jobs;
}

std::size_t Schedule::jobs_left() const {
    return tasks_.size() - handed_out_;
}

void Schedule::add_duplicates(std::vector<RunResult>& results) const {
    for (std::size_t i = 0, count = results.size(); i < count; ++i) {
        for (auto [duplicate, end] = duplicates_.equal_range(results[i].number); duplicate != end;
             ++duplicate) {
            RunResult copy = results[i];
            copy.assign_to(duplicate->second.number, plan_.run(duplicate->second.index));
            results.push_back(std::move(copy));
        }
    }
}

}  // namespace czsweep

#include "operations/run_sweep.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <chrono>
#include <csignal>
#include <iostream>
#include <utility>
#include "dispatch/signals.hpp"
#include "dispatch/team.hpp"
#include "operations/progress.hpp"
#include "operations/result_files.hpp"
#include "report/caution_marks.hpp"
#include "report/condense.hpp"
#include "report/outcomes.hpp"
#include "report/print.hpp"
#include "report/run_tables.hpp"
#include "support/exit_status.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

constexpr std::size_t most_printed_rows = 60;
constexpr std::size_t noticeable_backlog = 5000;

/// Returns how many runs that were solved again came out worse, and so kept their earlier result.
std::size_t solve_schedule(Schedule& schedule, Store& store, Team& team,
                           const DispatchOptions& options) {
    log_info(
        fmt::format("solving {} on {}", runs_text(schedule.run_count()), team.describe(schedule)));
    Progress progress(schedule.run_count(), schedule.total_cost());
    std::size_t declined = 0;
    const auto take = [&](std::vector<RunResult>& results) {
        schedule.add_duplicates(results);
        declined += store.record(results);
        // A lone process loses no time by keeping to HDF5's pace. Ranks would stand idle.
        if (!team.has_ranks() && !options.should_stop()) {
            store.catch_up();
        }
        for (const RunResult& result : results) {
            progress.count(schedule.cost_of(result.number), is_failure(result.status()));
        }
    };
    const auto idle = [&] {
        progress.show();
        return store.work_ahead();
    };
    team.solve(schedule, {take, idle}, options);
    const std::size_t solved = progress.finished() - progress.failed();
    log_info(fmt::format("solved {}{} in {}",
                         progress.failed() > 0 ? fmt::format("{} of ", solved) : "",
                         runs_text(progress.finished()), duration_text(progress.seconds())));
    return declined;
}

void commit(Store& store, const Team& team, const DispatchOptions& options) {
    if (store.backlog() >= noticeable_backlog && !options.should_stop()) {
        log_info(fmt::format("writing the histories of {}, which needs one core only",
                             runs_text(store.backlog())));
    }
    // mpirun follows TERM with KILL a second later.
    const auto patience = team.has_ranks() ? std::chrono::milliseconds(300) : Store::usual_patience;
    if (!store.commit(options.should_stop, patience)) {
        log_warning(
            fmt::format("there was no time to write the histories of {}, so the journal "
                        "stays and holds them",
                        runs_text(store.backlog())));
    }
    log_warnings(store.commit_warnings());
}

void print_first_rows(const Summary& summary, std::span<const RunNumber> runs,
                      const std::filesystem::path& output) {
    Table table = summary_table(summary, runs);
    condense(table);
    table.rows = std::min(table.rows, most_printed_rows);
    mark_cautions(table, summary, runs.first(table.rows));
    print(std::cout, table, Format::text);
    if (table.rows < runs.size()) {
        std::cout.flush();
        log_info(fmt::format("these are the first {} of {} rows; `czsweep table {}` prints all",
                             table.rows, runs.size(), printable(shell_quoted(output.string()))));
    }
}

/// True if any run failed.
bool log_causes(const Summary& summary, std::span<const RunNumber> runs) {
    for (const auto& causes : {caution_causes(summary, runs), out_of_reach_causes(summary, runs)}) {
        for (const Cause& cause : causes) {
            log_warning(describe(cause));
        }
    }
    const std::vector<Cause> failures = failure_causes(summary, runs);
    for (const Cause& cause : failures) {
        log_error(describe(cause));
    }
    if (!failures.empty()) {
        log_info("`czsweep status` lists each failure" + retry_advice(summary, failures));
    }
    return !failures.empty();
}

void log_untested_finds(const Plan& plan, const Summary& summary, std::span<const RunNumber> runs) {
    if (plan.tested.place.empty() || !summary.has_values(key_index("sought"))) {
        return;
    }
    planning::UntestedLoads untested(plan.tested);
    std::vector<std::string> warnings;
    bool has_finds = false;
    for (const RunNumber number : runs) {
        if (const Run run = summary.run(number); sought_key(run) == key_index("load")) {
            untested.add(run, summary.definitions());
            has_finds = true;
        }
    }
    if (has_finds) {
        untested.warn(warnings);
    }
    log_warnings(warnings);
}

/// Prints the table and what went wrong, and returns the exit status.
int report_end(const Summary& summary, std::vector<RunNumber> runs,
               const std::filesystem::path& output, std::size_t declined, Redo redo) {
    std::sort(runs.begin(), runs.end());
    log_info(printable(output.string()) + ": " +
             (runs.empty() ? "this shard has no runs" : describe(count_statuses(summary, runs))));
    if (stop_signal() == 0 && !runs.empty()) {
        print_first_rows(summary, runs, output);
        std::cout.flush();
    }
    const bool failures = log_causes(summary, runs);
    if (declined > 0) {
        log_error(runs_text(declined) + " could not be solved again; the earlier results stay");
    }
    if (redo.outdated) {
        log_outdated(summary);
    }
    if (stop_signal() != 0) {
        log_warning("interrupted; finished runs are stored, and the same command resumes");
        return exit_signal_base + stop_signal();
    }
    return failures || declined > 0 ? exit_runs_failed : exit_done;
}

}  // namespace

int run_sweep(const RunRequest& request) {
    DispatchOptions options;
    options.timeout = request.timeout;
    options.should_stop = [] { return stop_signal() != 0; };
    const Shard shard = request.shard;
    const Redo redo = request.redo;
    Team team(request.threads, shard, request.may_use_mpi);
    if (!team.is_led_here()) {
        team.follow();
        return exit_done;
    }
    const Plan plan = plan_file(request.sweep, request.overrides);
    log_warnings(plan.warnings);

    catch_stop_signals();
    // A log that nobody reads any more is no reason to abandon the sweep.
    const auto on_broken_pipe = std::signal(SIGPIPE, SIG_IGN);
    const std::unique_ptr<Store> opened = open_store(request.output, request.wait);
    if (!opened) {
        return exit_signal_base + stop_signal();
    }
    Store& store = *opened;
    if (!redo.outdated) {
        log_outdated(store.summary());
    }
    std::vector<RunNumber> runs;
    std::size_t declined = 0;
    try {
        const std::vector<PlannedRun> own = runs_of_shard(
            plan, store.add(sweep_of(plan, request.overrides, request.command_line)), shard);
        for (const PlannedRun& run : own) {
            runs.push_back(run.number);
        }
        Schedule schedule(plan, own, store.summary(), redo);
        const std::string share = shard.count > 1 ? fmt::format(", {} in shard {}/{}", own.size(),
                                                                shard.index, shard.count)
                                                  : "";
        log_info(fmt::format("{}: {}{}, {} to solve", printable(plan.name), runs_text(plan.size()),
                             share, schedule.run_count()));
        if (schedule.job_count() > 0) {
            declined = solve_schedule(schedule, store, team, options);
        }
        commit(store, team, options);
    } catch (const FileError& error) {
        log_error(error.what());
        log_error("what has been stored is safe; once that is put right, the same command resumes");
        return exit_file_error;
    }
    std::signal(SIGPIPE, on_broken_pipe);

    log_untested_finds(plan, store.summary(), runs);
    return report_end(store.summary(), std::move(runs), request.output, declined, redo);
}

}  // namespace czsweep

#include <fmt/format.h>

#include <iostream>

#include "cli/common.hpp"
#include "cli/log.hpp"
#include "cli/progress.hpp"
#include "dispatch/cores.hpp"
#include "dispatch/forecast.hpp"
#include "plan/arguments.hpp"
#include "plan/text.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"

namespace czsweep::cli {
namespace {

std::string describe_work_left(const Plan& plan, const Arguments& arguments) {
    const Placement own = own_placement(arguments.integer("--jobs", 1, most_threads));
    const int threads = share_cores({&own, 1}).front();
    const std::string output = arguments.text("--output");
    const Redo redo{arguments.has("--retry-failed"), arguments.has("--redo-outdated")};
    const std::optional<Results> earlier = read_earlier_results(output);
    const Summary nothing;
    const Summary& stored = earlier ? earlier->summary() : nothing;
    if (!redo.outdated) {
        log_outdated(stored);
    }
    const WorkLeft left = work_left(plan, stored, redo);
    std::string text = fmt::format("{}{}: {} left to solve", printable(output),
                                   earlier ? "" : " (new)", runs_text(left.runs));
    if (left.runs == 0) {
        return text;
    }
    text += fmt::format(", in about {} on {} thread{}", duration_text(left.seconds_on(threads)),
                        threads, threads == 1 ? "" : "s");
    if (threads > 1) {
        text += fmt::format(" ({} on one)", duration_text(left.core_seconds));
    }
    return text + (left.calibrated ? ", at the pace of its stored runs" : "");
}

int list_plan(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Plan plan = read_plan(arguments);
    log_info(printable(plan.name) + ": " + runs_text(plan.size()));
    const std::string work = arguments.has("--output") ? describe_work_left(plan, arguments) : "";
    Table table = plan_table(plan);
    if (is_for_people(format)) {
        condense(table);
    }
    print(std::cout, table, format);
    if (!work.empty()) {
        std::cout.flush();
        log_info(work);
    }
    return exit_done;
}

}  // namespace

Command plan_command() {
    return {"plan",
            "Check a sweep file and list its runs, without solving",
            {sweep_argument(),
             set_option(),
             format_option(),
             {"--output", "FILE",
              "Also say how many runs this result file lacks, and how long they will take",
              Arity::one, "-o"},
             {"--jobs", "N", "With -o: the threads that will solve; all cores by default",
              Arity::one, "-j"},
             {"--retry-failed", "", "With -o: count failed and timed-out runs too", Arity::flag},
             {"--redo-outdated", "", "With -o: count runs from another solver_revision too",
              Arity::flag}},
            "Examples:\n"
            "  czsweep plan sweep.yaml\n"
            "  czsweep plan sweep.yaml -o sweep.h5 > /dev/null\n"
            "  czsweep plan sweep.yaml --set 'beta=[1, 2]' --format csv\n\n"
            "Keys of a grid:\n" +
                describe_keys(),
            list_plan};
}

}  // namespace czsweep::cli

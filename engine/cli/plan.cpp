#include <iostream>
#include "cli/common.hpp"
#include "operations/describe_work.hpp"
#include "plan/arguments.hpp"
#include "report/condense.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep::cli {
namespace {

int list_plan(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Plan plan = read_plan(arguments);
    log_info(printable(plan.name) + ": " + runs_text(plan.size()));
    const std::string work =
        arguments.has("--output")
            ? describe_work_left(plan, arguments.text("--output"), arguments.integer("--jobs"),
                                 chosen_redo(arguments))
            : "";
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
             jobs_option("With -o: the threads that will solve; all cores by default"),
             {"--retry-failed", "", "With -o: count failed and timed-out runs too", Arity::flag},
             {"--redo-outdated", "", "With -o: count runs from another solver_revision too",
              Arity::flag}},
            "Examples:\n"
            "  czsweep plan sweep.yaml\n"
            "  czsweep plan sweep.yaml -o sweep.h5 > /dev/null\n"
            "  czsweep plan sweep.yaml --set 'beta=[1, 2]' --format csv\n\n"
            "Keys of a grid:\n" +
                describe_keys() +
                "\nA number may be a distribution, such as {distribution: normal, mean: 18, sd: "
                "0.5}. Then:\n"
                "  samples            number of samples (default 1024)\n"
                "  seed               of their scrambled Sobol points (default 0)\n",
            list_plan};
}

}  // namespace czsweep::cli

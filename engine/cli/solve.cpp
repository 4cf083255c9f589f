#include <iostream>

#include "cli/common.hpp"
#include "dispatch/dispatch.hpp"
#include "plan/arguments.hpp"
#include "report/caution_marks.hpp"
#include "report/condense.hpp"
#include "report/run_tables.hpp"
#include "store/cautions.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep::cli {
namespace {

int solve_point(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Plan plan = plan_point(arguments.list("KEY=VALUE"));
    log_warnings(plan.warnings);
    // The table is laid out first, so that a mistyped column does not cost a run.
    Summary summary;
    summary.define(plan.definitions);
    summary.set(unsolved(0, plan.run(0)));
    const std::vector<RunNumber> runs = all_runs(summary);
    Table table = summary_table(summary, runs, arguments.text("--columns"));
    summary.set(
        solve_job({0, plan.run(0), Histories::none}, {.definitions = plan.definitions}).value());

    if (is_for_people(format) && !arguments.has("--columns")) {
        drop_sudden_loads(table);
    }
    if (format == Format::text) {
        std::erase_if(table.fields,
                      [](const Field& field) { return field.column.name == run_column.name; });
        print_as_list(std::cout, table);
    } else {
        if (is_for_people(format)) {
            mark_cautions(table, summary, runs);
        }
        print(std::cout, table, format);
    }
    std::cout.flush();
    if (summary.is_out_of_reach(0)) {
        log_error(printable(summary.message(0)));
        return exit_runs_failed;
    }
    if (summary.status(0) != Status::ok) {
        log_error("the run failed: " + printable(summary.message(0)));
        return exit_runs_failed;
    }
    for (const Caution& caution : cautions_in(summary.message(0))) {
        log_warning(printable(caution.text));
    }
    return exit_done;
}

}  // namespace

Command solve_command() {
    return {
        "solve",
        "Solve one run and print its results, writing no file",
        {completed_by({"KEY=VALUE", "", "The run's parameters", Arity::many}, key_completions()),
         format_option(), columns_option()},
        "Examples:\n"
        "  czsweep solve b=4 beta=2\n"
        "  czsweep solve b=4 beta=2/3 material=viscoelastic h=4e-4 --format csv\n"
        "  czsweep solve b=4 beta=2 load_path=up 'load_paths={up: [[0, 0.5], [0.1, 1]]}'\n\n"
        "Keys:\n" +
            describe_keys(),
        solve_point};
}

}  // namespace czsweep::cli

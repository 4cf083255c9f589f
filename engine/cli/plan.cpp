#include <iostream>

#include "cli/common.hpp"
#include "cli/log.hpp"
#include "plan/arguments.hpp"
#include "plan/text.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"

namespace czsweep::cli {
namespace {

int list_plan(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Plan plan = read_plan(arguments);
    log_info(printable(plan.name) + ": " + runs_text(plan.size()));
    Table table = plan_table(plan);
    if (is_for_people(format)) {
        condense(table);
    }
    print(std::cout, table, format);
    return exit_done;
}

}  // namespace

Command plan_command() {
    return {"plan",
            "Check a sweep file and list its runs, without solving",
            {sweep_argument(), set_option(), format_option()},
            "Examples:\n"
            "  czsweep plan sweep.yaml\n"
            "  czsweep plan sweep.yaml --set 'beta=[1, 2]' --format csv\n\n"
            "Keys of a grid:\n" +
                describe_keys(),
            list_plan};
}

}  // namespace czsweep::cli

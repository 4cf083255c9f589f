#include <iostream>

#include "cli/common.hpp"
#include "report/tables.hpp"

namespace czsweep::cli {
namespace {

int print_results(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Results results = read_results(arguments);
    const std::vector<RunNumber> runs = all_runs(results.summary());
    Table table = summary_table(results.summary(), runs, arguments.text("--columns"));
    if (is_for_people(format) && !arguments.has("--columns")) {
        condense(table);
    }
    print(std::cout, table, format);
    return exit_done;
}

}  // namespace

Command table_command() {
    return {"table",
            "Print one row for each run",
            {results_argument(), format_option(), columns_option()},
            "Examples:\n"
            "  czsweep table sweep.h5 --format csv > sweep.csv\n"
            "  czsweep table sweep.h5 --columns b,beta,rupture_time --format markdown\n\n"
            "Columns, besides run and one for each key:\n" +
                describe_result_columns(),
            print_results};
}

}  // namespace czsweep::cli

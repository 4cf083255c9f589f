#include <fmt/format.h>

#include <iostream>

#include "cli/common.hpp"
#include "report/caution_marks.hpp"
#include "report/condense.hpp"
#include "report/normalised.hpp"
#include "report/pivot.hpp"
#include "report/run_tables.hpp"
#include "report/selection.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep::cli {
namespace {

void log_normalised(const Summary& summary, const std::string& option, std::string_view names) {
    for (const std::string_view name : split_names(names)) {
        if (const std::string notice = normalised_notice(summary, name); !notice.empty()) {
            log_warning(fmt::format("{}: {}", option, notice));
        }
    }
}

/// The result columns with their meanings, one a line.
std::string describe_result_columns() {
    std::string text;
    for (ColumnIndex column = column_index("status"); column < columns.size(); ++column) {
        text += fmt::format("  {:<26}{}\n", columns[column].name, columns[column].long_name);
    }
    return text + fmt::format("  {:<26}{}\n", message_column.name, message_column.long_name);
}

int print_results(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Results results = read_results(arguments);
    const Summary& summary = results.summary();
    std::vector<RunNumber> runs = chosen_runs(arguments, summary);
    if (arguments.has("--sort")) {
        const std::string order = arguments.text("--sort");
        sort_runs(summary, runs, order);
        log_normalised(summary, "--sort", replaced(order, "-", ""));
    }
    const std::string selection = arguments.text("--columns");
    const std::string pivot = arguments.text("--pivot");
    Table table = pivot.empty() ? summary_table(summary, runs, selection)
                                : pivot_table(summary, runs, selection, pivot, format);
    if (is_for_people(format) && pivot.empty()) {
        if (selection.empty()) {
            condense(table);
        }
        mark_cautions(table, summary, runs);
    }
    if (is_for_people(format)) {
        log_normalised(summary, "--columns", selection);
    }
    print(std::cout, table, format);
    return exit_done;
}

}  // namespace

Command table_command() {
    return {
        "table",
        "Print one row for each run",
        {results_argument(), format_option(), columns_option(), where_option(),
         completed_by({"--sort", "A,-B", "Order the rows by these columns; a minus means falling"},
                      column_completions()),
         completed_by({"--pivot", "KEY", "Give each value of this key a column of its own"},
                      column_completions())},
        "Examples:\n"
        "  czsweep table sweep.h5 --format csv > sweep.csv\n"
        "  czsweep table sweep.h5 --columns b,beta,rupture_time --format markdown\n"
        "  czsweep table sweep.h5 --where beta=2/3,2 --where 'b>=4' --sort -rupture_time\n"
        "  czsweep table sweep.h5 --pivot material --columns rupture_time --format latex\n\n"
        "Columns, besides run and one for each key:\n" +
            describe_result_columns(),
        print_results};
}

}  // namespace czsweep::cli

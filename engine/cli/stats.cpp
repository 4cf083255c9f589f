#include <fmt/format.h>

#include <cmath>
#include <iostream>

#include "cli/common.hpp"
#include "plan/arguments.hpp"
#include "report/normalised.hpp"
#include "report/run_tables.hpp"
#include "report/statistics.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep::cli {
namespace {

ColumnIndex chosen_quantity(const std::string& name, const Summary& summary) {
    const Field field = summary_field(summary, {}, name, "--quantity");
    const std::optional<ColumnIndex> column = find_column(field.column.name);
    if (!column || holds_words(field)) {
        throw InputError("--quantity", in_quotes(name) + " is not a quantity with quantiles");
    }
    if (const std::string notice = normalised_notice(summary, name); !notice.empty()) {
        log_warning("--quantity: " + notice);
    }
    return *column;
}

double chosen_life(const std::string& text, ColumnIndex column) {
    const Dimension dimension = columns[column].dimension;
    const std::vector<double> lives =
        parse_values({.name = "the life", .dimension = dimension}, text, "--life");
    if (lives.size() != 1 || !(lives.front() > 0) || std::isinf(lives.front())) {
        throw InputError("--life",
                         "expected one finite time above 0, but found " + in_quotes(text));
    }
    if (dimension == Dimension::time && text.find_first_not_of("0123456789.eE+-/ ") == text.npos) {
        log_warning(fmt::format("--life {} has no unit, and is taken as seconds", text));
    }
    return lives.front();
}

int print_statistics(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Results results = read_results(arguments, Results::Extent::everything);
    const Summary& summary = results.summary();
    std::vector<Population> populations =
        populations_of(results.catalog(), arguments.text("--grid"));
    if (populations.empty()) {
        throw InputError(arguments.has("--grid") ? "--grid" : printable(arguments.text("FILE")),
                         "has no samples; give a key of the sweep a distribution, as in "
                         "'b: {distribution: normal, mean: 18, sd: 0.5}'");
    }
    keep_where(populations, summary, arguments.list("--where"));

    const ColumnIndex quantity = arguments.has("--quantity")
                                     ? chosen_quantity(arguments.text("--quantity"), summary)
                                     : life_column(summary, populations);
    std::optional<double> life;
    if (arguments.has("--life")) {
        life = chosen_life(arguments.text("--life"), life_column(summary, populations));
    }
    const StatisticsReport report = statistics_of(summary, populations, quantity, life, format);
    print(std::cout, report.table, format);
    std::cout.flush();
    log_warnings(report.warnings);
    return exit_done;
}

}  // namespace

Command stats_command() {
    return {
        "stats",
        "Print the quantiles of a sampled sweep, and its probability of failure",
        {results_argument(),
         completed_by(
             {"--quantity", "COLUMN", "Whose quantiles to give; the rupture time by default"},
             column_completions()),
         {"--life", "TIME", "Also give the probability of rupture by this time, with its interval"},
         where_option(),
         {"--grid", "NAME", "Take only this grid of the file"},
         format_option()},
        "Examples:\n"
        "  czsweep stats sweep.h5\n"
        "  czsweep stats sweep.h5 --life '10 year' --where material=viscoelastic\n"
        "  czsweep stats sweep.h5 --quantity load --format csv\n\n"
        "There is one row for each combination of the keys that are not sampled. Samples without "
        "a\n"
        "result count as unsolved, and the columns that end in _low and _high allow for them.\n",
        print_statistics};
}

}  // namespace czsweep::cli

#include <fmt/format.h>

#include <iostream>

#include "cli/common.hpp"
#include "plan/text.hpp"
#include "report/normalised.hpp"
#include "report/run_tables.hpp"

namespace czsweep::cli {
namespace {

constexpr std::array<std::string_view, 3> series_names = {"tips", "zone", "points"};
constexpr std::array series_groups = {tips_group, zone_group, points_group};

RunNumber chosen_run(const Arguments& arguments, const Summary& summary) {
    const auto last = static_cast<std::int64_t>(summary.size()) - 1;
    const auto number = arguments.integer("--run", 0, last);
    if (!number && last != 0) {
        throw InputError("--run", "is needed to choose a run; `czsweep table` shows their numbers");
    }
    return static_cast<RunNumber>(number.value_or(0));
}

int print_history(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const std::string_view group = series_groups[arguments.choice("--series", series_names)];
    const Results results = read_results(arguments);
    const RunResult result = results.result(chosen_run(arguments, results.summary()));

    const std::string where = fmt::format("--run {}", result.number);
    if (result.status() != Status::ok) {
        throw InputError(
            where, fmt::format("has no history, as its status is {}{}{}",
                               status_names[static_cast<int>(result.status())],
                               result.message.empty() ? "" : ": ", printable(result.message)));
    }
    const Histories needed = group == tips_group ? Histories::tips : Histories::full;
    if (result.histories() < needed) {
        throw InputError(where, fmt::format("was stored with `histories: {}`; run the sweep again "
                                            "with --set histories={}",
                                            histories_names[static_cast<int>(result.histories())],
                                            histories_names[static_cast<int>(needed)]));
    }
    Table table = series_table(result.series, group);
    if (is_physical(results.summary().run(result.number))) {
        for (Field& field : table.fields) {
            field.unit = normalised_unit;
        }
    }
    print(std::cout, table, format);
    return exit_done;
}

}  // namespace

Command history_command() {
    return {
        "history",
        "Print one run's history",
        {results_argument(),
         {"--run", "N", "The run's number"},
         completed_by(
             {"--series", "NAME",
              "tips, zone or points; tips by default. With `histories: full`, zone is the stress "
              "and opening along the zone, and points the stress over time at fixed points"},
             {series_names.begin(), series_names.end()}),
         format_option()},
        "Examples:\n"
        "  czsweep history sweep.h5 --run 3\n"
        "  czsweep history sweep.h5 --run 3 --series zone --format csv",
        print_history};
}

}  // namespace czsweep::cli

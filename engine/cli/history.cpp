#include "report/history.hpp"
#include <fmt/format.h>
#include <iostream>
#include <limits>
#include "cli/common.hpp"

namespace czsweep::cli {
namespace {

constexpr std::array<std::string_view, 3> series_names = {"tips", "zone", "points"};

RunNumber chosen_run(const Arguments& arguments, const Summary& summary) {
    const auto last = static_cast<std::int64_t>(summary.size()) - 1;
    const auto number = arguments.integer("--run");
    if (number && *number > last) {
        throw InputError(
            "--run", fmt::format("expected a whole number from 0 to {}, not {}", last, *number));
    }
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

    print(std::cout, history_table(result, group), format);
    return exit_done;
}

}  // namespace

Command history_command() {
    return {
        "history",
        "Print one run's history",
        {results_argument(),
         within({"--run", "N", "The run's number"}, 0, std::numeric_limits<int>::max()),
         one_of(
             {"--series", "NAME",
              "tips, zone or points; tips by default. With `histories: full`, zone is the stress "
              "and opening along the zone, and points the stress over time at fixed points"},
             series_names),
         format_option()},
        "Examples:\n"
        "  czsweep history sweep.h5 --run 3\n"
        "  czsweep history sweep.h5 --run 3 --series zone --format csv",
        print_history};
}

}  // namespace czsweep::cli

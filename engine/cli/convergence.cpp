#include "report/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>

#include "cli/common.hpp"
#include "plan/arguments.hpp"
#include "support/log.hpp"

namespace czsweep::cli {
namespace {

Quantity chosen_quantity(const Arguments& arguments) {
    if (!arguments.has("--at")) {
        return {arguments.text("--quantity", "rupture_time"), std::nullopt};
    }
    const auto times = parse_values(Key{.name = "the time"}, arguments.text("--at"), "--at");
    if (times.size() != 1 || !std::isfinite(times.front()) || times.front() < 0) {
        throw InputError("--at", "expected one normalised time of 0 or more, such as 0.6");
    }
    return {arguments.text("--quantity", "cz_length"), times.front()};
}

int print_convergence(const Arguments& arguments) {
    const Format format = chosen_format(arguments);
    const Quantity quantity = chosen_quantity(arguments);
    const Results results = read_results(arguments);
    const ConvergenceStudy study(results, chosen_runs(arguments, results.summary()), quantity);
    print(std::cout, study.table(format), format);
    std::cout.flush();
    // The notes are in the output too, but there a program reads them, or TeX passes over them.
    if (format != Format::text && format != Format::markdown) {
        constexpr std::size_t most_logged = 10;
        const std::vector<std::string> notes = study.notes();
        log_warnings(std::span(notes).first(std::min(notes.size(), most_logged)));
    }
    return exit_done;
}

}  // namespace

Command convergence_command() {
    return {"convergence",
            "Extrapolate runs that differ only in h, and print the observed orders",
            {results_argument(),
             {"--quantity", "NAME",
              "A result, or a history column; rupture_time by default, or cz_length with --at"},
             {"--at", "TIME", "The normalised time at which to read a history column"},
             where_option(),
             format_option()},
            "Examples:\n"
            "  czsweep convergence sweep.h5 --quantity delay_time\n"
            "  czsweep convergence sweep.h5 --quantity tip_stress --at 0.6 --where beta=1/2\n\n"
            "The limit is Aitken's, from the three finest steps, which must share one ratio.",
            print_convergence};
}

}  // namespace czsweep::cli

#include "report/status.hpp"
#include <iostream>
#include "cli/common.hpp"

namespace czsweep::cli {
namespace {

int status_action(const Arguments& arguments) {
    print_status(std::cout, read_results(arguments), arguments.text("FILE"));
    return exit_done;
}

}  // namespace

Command status_command() {
    return {"status",
            "Count runs by status, and list every failure with its cause",
            {results_argument()},
            "Example:\n"
            "  czsweep status sweep.h5",
            status_action};
}

}  // namespace czsweep::cli

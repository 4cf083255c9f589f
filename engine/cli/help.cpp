#include "cli/help.hpp"

#include <fmt/format.h>

namespace czsweep::cli {
namespace {

constexpr const char* program_footer = R"(Examples:
  czsweep run sweeps/rupture-tables.yaml
  czsweep table rupture-tables.h5 --format csv
  czsweep solve b=4 beta=2 material=viscoelastic
  czsweep COMMAND --help

Exit status: 0 done; 1 some runs failed and the rest are stored; 2 bad input, nothing written;
3 a file could not be read or written; 128 + the signal when interrupted.)";

std::string help_row(std::string_view name, std::string_view meaning) {
    return fmt::format("  {:<26}  {}\n", name, meaning);
}

std::string options_heading() {
    return "Options:\n" + help_row("-h,--help", "Print this help message and exit");
}

}  // namespace

std::string program_help(std::span<const Command> commands) {
    std::string rows;
    for (const Command& command : commands) {
        rows += help_row(command.name, command.summary);
    }
    return fmt::format(
        "Parameter sweeps for creep fracture with a cohesive zone\n"
        "Usage: czsweep [OPTIONS] COMMAND\n\n{}{}\nCommands:\n{}\n{}\n",
        options_heading(), help_row("--version", "Print the release and its solver_revision"), rows,
        program_footer);
}

std::string command_help(const Command& command) {
    std::string usage = "czsweep " + command.name + " [OPTIONS]";
    std::string positionals;
    std::string options;
    for (const Option& option : command.options) {
        const std::string label = (option.short_name.empty() ? "" : option.short_name + ",") +
                                  option.name +
                                  (option.value_name.empty() ? "" : " " + option.value_name) +
                                  (option.arity == Arity::many ? " ..." : "");
        if (option.is_positional()) {
            usage += " " + label;
        }
        (option.is_positional() ? positionals : options) += help_row(label, option.help);
    }
    return fmt::format("{}\nUsage: {}\n\nPositionals:\n{}\n{}{}\n{}\n", command.summary, usage,
                       positionals, options_heading(), options, command.footer);
}

}  // namespace czsweep::cli

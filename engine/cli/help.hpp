/// The text of `--help`. CLI11's layout differs between its releases, and reflows the examples.
#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace czsweep::cli {

[[nodiscard]] std::string program_help(std::span<const Command> commands);
[[nodiscard]] std::string command_help(const Command& command);

}  // namespace czsweep::cli

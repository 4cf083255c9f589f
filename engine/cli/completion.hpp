/// What Tab offers in a shell. scripts/install/completion.bash asks the program for it.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/command.hpp"

namespace czsweep::cli {

/// The hidden command, which scripts/czsweep/_commands.py knows too.
inline constexpr std::string_view completion_request = "__complete";

/// Prints what the last of the words can become, one a line. They are the words after the
/// program's name as Bash splits them, with each `=` a word of its own.
void print_completions(std::span<const Command> commands, std::span<const std::string> words);

}  // namespace czsweep::cli

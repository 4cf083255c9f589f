#include <CLI/CLI.hpp>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <new>

#include "cli/command.hpp"
#include "cli/completion.hpp"
#include "cli/help.hpp"
#include "cli/startup.hpp"
#include "czsweep/solver.hpp"
#include "schema/json.hpp"
#include "support/file.hpp"
#include "support/input_error.hpp"
#include "support/log.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace czsweep::cli {
namespace {

std::vector<Command> all_commands() {
    return {
        run_command(),   plan_command(),    solve_command(),  table_command(),
        stats_command(), history_command(), status_command(), convergence_command(),
        merge_command(), submit_command(),  plot_command(),   fit_command(),
    };
}

/// CLI11 refuses `=` in a name.
std::string parser_name(const Option& option) {
    return replaced(option.name, "=", "_");
}

/// CLI11 would read 010 as octal, and runs are numbered with leading zeros in a result file.
std::string as_decimal(std::string& text) {
    if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos) {
        return "expected a whole number without a sign, not " + in_quotes(text);
    }
    text.erase(0, std::min(text.find_first_not_of('0'), text.size() - 1));
    return "";
}

void declare(CLI::App& parser, const Option& option) {
    const std::string names =
        option.short_name.empty() ? parser_name(option) : option.short_name + "," + option.name;
    if (option.arity == Arity::flag) {
        parser.add_flag(names)->disable_flag_override();
        return;
    }
    // Bound to no variable, so that values such as [1, 2] reach the planner as they were typed.
    CLI::Option* declared = parser.add_option(names)->type_name(option.value_name);
    declared->required(option.is_positional());
    if (option.range) {
        declared->transform(CLI::Validator(as_decimal, ""))
            ->check(CLI::Range(option.range->least, option.range->most));
    }
    if (!option.choices.empty()) {
        declared->transform(
            CLI::IsMember(std::vector<std::string>(option.choices.begin(), option.choices.end()),
                          CLI::ignore_case));
    }
    if (option.arity == Arity::many) {
        declared->take_all();
        if (option.is_positional()) {
            declared->expected(1, -1)->allow_extra_args();
        }
    }
}

/// CLI11's own message lists unexpected arguments backwards.
std::string cause_of(const CLI::ParseError& error, const CLI::App& parser) {
    if (dynamic_cast<const CLI::ExtrasError*>(&error) == nullptr) {
        return replaced(error.what(), "KEY_VALUE", "KEY=VALUE");
    }
    std::string cause = "not expected:";
    for (const std::string& word : parser.remaining(true)) {
        cause += " " + word;
    }
    return cause;
}

int run_command_line(const std::vector<std::string>& words, bool has_output) {
    CLI::App parser("", "czsweep");
    parser.set_version_flag("--version", "czsweep " + std::string(czsweep_version) +
                                             " (solver_revision " +
                                             std::to_string(solver_revision) + ")");
    parser.require_subcommand(1);
    const std::vector<Command> commands = all_commands();
    std::vector<std::string_view> names;
    for (const Command& command : commands) {
        CLI::App* subparser = parser.add_subcommand(command.name);
        for (const Option& option : command.options) {
            declare(*subparser, option);
        }
        names.emplace_back(command.name);
    }

    if (words.empty()) {
        std::cerr << program_help(commands);
        return exit_bad_input;
    }
    if (words.front() == completion_request) {
        print_completions(commands, std::span(words).subspan(1));
        return exit_done;
    }
    if (words.front() == "__schema") {
        std::cout << schema_json();
        return exit_done;
    }
    const auto command = std::ranges::find(commands, words.front(), &Command::name);
    if (command == commands.end() && !words.front().starts_with('-')) {
        throw InputError("czsweep", "unknown command " + in_quotes(words.front()) +
                                        suggestion(words.front(), names));
    }
    if (!has_output && (command == commands.end() || !command->writes_files)) {
        throw FileError("standard output", "write", EBADF);
    }
    if (command != commands.end() && command->reads_own_words) {
        return command->action({{}, {}, words});
    }
    try {
        parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::CallForHelp&) {
        std::cout << (command == commands.end() ? program_help(commands) : command_help(*command));
        return exit_done;
    } catch (const CLI::Success& request) {
        return parser.exit(request);
    } catch (const CLI::ValidationError& error) {
        throw InputError(printable(error.what()));
    } catch (const CLI::ParseError& error) {
        const std::string name = command == commands.end() ? "czsweep" : "czsweep " + command->name;
        throw InputError(name, printable(cause_of(error, parser)) + "; see `" + name + " --help`");
    }
    if (command == commands.end()) {
        throw InputError("czsweep", "the command must come first");
    }

    Arguments arguments{{}, "czsweep"};
    for (const Option& option : command->options) {
        arguments.values[option.name] =
            parser.get_subcommand(command->name)->get_option(parser_name(option))->results();
    }
    for (const std::string& word : words) {
        arguments.command_line += " " + printable(shell_quoted(word));
    }
    return command->action(arguments);
}

int exit_status(const std::vector<std::string>& words) {
    try {
        const int status = run_command_line(words, fill_standard_descriptors());
        if (!std::cout.flush()) {
            log_error("standard output: cannot write");
            return exit_file_error;
        }
        return status;
    } catch (const InputError& error) {
        log_error(error.what());
        return exit_bad_input;
    } catch (const FileError& error) {
        log_error(error.what());
    } catch (const std::bad_alloc&) {
        log_error("czsweep: out of memory");
    } catch (const std::exception& error) {
        log_error("czsweep: " + printable(error.what()));
    }
    return exit_file_error;
}

}  // namespace
}  // namespace czsweep::cli

int main(int argc, char** argv) {
    czsweep::cli::restart_without_hdf5_locks(argv);
    // A write past a file-size limit then fails like any other, and does not end the process.
    std::signal(SIGXFSZ, SIG_IGN);
    std::ios::sync_with_stdio(false);
    const int status = czsweep::cli::exit_status({argv + 1, argv + argc});
    if (status == czsweep::exit_file_error) {
        std::cout.flush();
        std::_Exit(status);  // See Hdf5Writer.
    }
    return status;
}

/// A command, described as data so that only main.cpp needs the argument parser.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/exit_status.hpp"

namespace czsweep::cli {

enum class Arity : std::int8_t { flag, one, many };

struct WholeRange {
    int least = 0;
    int most = 0;
};

struct Option {
    /// "--output". A name without dashes is a positional argument, which is required.
    std::string name;
    std::string value_name{};
    std::string help{};
    Arity arity = Arity::one;
    std::string short_name{};
    /// What Tab offers for its value. After one that ends in `=`, it offers that column's choices.
    std::vector<std::string> completions{};
    /// The parser refuses a value that is not in the range, or not among the choices.
    std::optional<WholeRange> range{};
    std::span<const std::string_view> choices{};

    [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
};

/// What the user gave, by option name. The readers throw `InputError`.
struct Arguments {
    std::map<std::string, std::vector<std::string>> values;
    std::string command_line;          ///< Quoted for a shell.
    std::vector<std::string> words{};  ///< As typed, from the command's name on.

    [[nodiscard]] bool has(const std::string& name) const { return !list(name).empty(); }
    [[nodiscard]] const std::vector<std::string>& list(const std::string& name) const {
        return values.at(name);
    }
    [[nodiscard]] std::string text(const std::string& name, const std::string& fallback = "") const;
    /// Of an option that has a range.
    [[nodiscard]] std::optional<int> integer(const std::string& name) const;
    [[nodiscard]] std::optional<double> number(const std::string& name) const;

    /// A position in the option's `choices`; 0 if the option was not given.
    [[nodiscard]] std::size_t choice(const std::string& name,
                                     std::span<const std::string_view> choices) const;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<Option> options;
    std::string footer;  ///< Examples, and whatever else ends its help.
    /// Returns the exit status. It may throw `InputError` or `FileError`.
    std::function<int(const Arguments&)> action;
    /// Its words are not parsed here, not even `--help`: the action gets `Arguments::words` alone.
    /// Its `options` serve completion only.
    bool reads_own_words = false;
    /// What it prints is a by-product, so it works without standard output.
    bool writes_files = false;
};

// Each is listed in main.cpp, and defined in the file of its name or, the last two, in python.cpp.
[[nodiscard]] Command run_command();
[[nodiscard]] Command plan_command();
[[nodiscard]] Command solve_command();
[[nodiscard]] Command table_command();
[[nodiscard]] Command stats_command();
[[nodiscard]] Command history_command();
[[nodiscard]] Command status_command();
[[nodiscard]] Command convergence_command();
[[nodiscard]] Command merge_command();
[[nodiscard]] Command submit_command();
[[nodiscard]] Command plot_command();
[[nodiscard]] Command fit_command();

}  // namespace czsweep::cli

#include "cli/completion.hpp"

#include <algorithm>
#include <iostream>

#include "schema/columns.hpp"

namespace czsweep::cli {
namespace {

/// In `--set material=vis`, the three parts are `--set`, `material` and `vis`.
struct Cursor {
    std::string option;  ///< The option just before, if there is one.
    std::string key;
    std::string prefix;
};

Cursor cursor_in(std::span<const std::string> typed) {
    std::vector<std::string> words(typed.begin(), typed.end());
    const auto take = [&] {
        std::string word;
        if (!words.empty()) {
            word = std::move(words.back());
            words.pop_back();
        }
        return word;
    };
    Cursor cursor;
    cursor.prefix = words.back() == "=" ? "" : take();
    std::string before = take();
    if (before == "=" && !words.empty() && !words.back().starts_with('-')) {
        cursor.key = take();
        before = take();
    }
    before = before == "=" ? take() : before;
    cursor.option = before.starts_with('-') ? before : "";
    return cursor;
}

/// The option that takes the cursor's word as its value, or else the positional argument.
const Option* option_at(const Command& command, const Cursor& cursor) {
    const Option* positional = nullptr;
    for (const Option& option : command.options) {
        if (option.is_positional()) {
            positional = &option;
        } else if (option.arity != Arity::flag && !cursor.option.empty() &&
                   (cursor.option == option.name || cursor.option == option.short_name)) {
            return &option;
        }
    }
    return positional;
}

std::vector<std::string> candidates_for(const Command& command, const Cursor& cursor) {
    std::vector<std::string> candidates;
    const Option* option = option_at(command, cursor);
    if (cursor.prefix.starts_with('-')) {
        candidates.emplace_back("--help");
        for (const Option& other : command.options) {
            candidates.push_back(other.name);
        }
    } else if (option != nullptr && cursor.key.empty()) {
        candidates = option->completions;
    } else if (option != nullptr && std::ranges::count(option->completions, cursor.key + "=") > 0) {
        if (const auto column = find_column(cursor.key)) {
            candidates.assign(columns[*column].choices.begin(), columns[*column].choices.end());
            candidates.emplace_back(columns[*column].nan_word);
        }
    }
    return candidates;
}

}  // namespace

void print_completions(std::span<const Command> commands, std::span<const std::string> words) {
    if (words.empty()) {
        return;
    }
    const Cursor cursor = cursor_in(words);
    const auto command = std::ranges::find(commands, words.front(), &Command::name);
    std::vector<std::string> candidates;
    if (words.size() == 1) {
        candidates = {"--help", "--version"};
        for (const Command& each : commands) {
            candidates.push_back(each.name);
        }
    } else if (command == commands.end()) {
        return;
    } else if (command->reads_own_words &&
               (cursor.prefix.starts_with('-') ||
                (!cursor.option.empty() && option_at(*command, cursor) == nullptr))) {
        command->action(
            {{},
             {},
             {command->name, std::string(completion_request), cursor.option, cursor.prefix}});
    } else {
        candidates = candidates_for(*command, cursor);
    }
    for (const std::string& candidate : candidates) {
        if (!candidate.empty() && candidate.starts_with(cursor.prefix)) {
            std::cout << candidate << '\n';
        }
    }
}

}  // namespace czsweep::cli

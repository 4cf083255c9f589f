#include "cli/common.hpp"

#include "operations/result_files.hpp"
#include "report/selection.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep::cli {

std::vector<std::string> key_completions() {
    std::vector<std::string> words{"samples=", "seed="};
    for (const Key& key : keys) {
        if (!key.is_implied) {
            words.push_back(std::string(key.name) + "=");
        }
        if (!key.defined_under.empty()) {
            words.push_back(std::string(key.defined_under) + "=");
        }
    }
    return words;
}

std::vector<std::string> column_completions(std::string_view suffix) {
    std::vector<std::string> words{std::string(run_column.name), std::string(message_column.name)};
    for (const Column& column : columns) {
        words.emplace_back(column.name);
    }
    for (const Key& key : keys) {
        if (!key.column.empty()) {
            words.emplace_back(key.name);
        }
    }
    for (std::string& word : words) {
        word += suffix;
    }
    return words;
}

Option completed_by(Option option, std::vector<std::string> completions) {
    option.completions = std::move(completions);
    return option;
}

Option within(Option option, int least, int most) {
    option.range = {least, most};
    return option;
}

Option one_of(Option option, std::span<const std::string_view> choices) {
    option.choices = choices;
    return completed_by(std::move(option), {choices.begin(), choices.end()});
}

Option jobs_option(std::string help) {
    constexpr int most_threads = 4096;
    return within({"--jobs", "N", std::move(help), Arity::one, "-j"}, 1, most_threads);
}

Option sweep_argument() {
    return {"SWEEP", "", "The sweep file, in YAML"};
}

Option set_option() {
    return completed_by(
        {"--set", "KEY=VALUE", "Replace a key of the sweep file; may be repeated", Arity::many},
        key_completions());
}

Option timeout_option() {
    return {"--timeout", "SECONDS", "Give up on any run that takes longer"};
}

Option retry_option() {
    return {"--retry-failed", "", "Solve failed and timed-out runs again", Arity::flag};
}

Option redo_option() {
    return {"--redo-outdated", "", "Solve runs from another solver_revision again", Arity::flag};
}

Option wait_option() {
    return {"--wait", "", "Wait for any other czsweep that is writing the file", Arity::flag};
}

Option results_argument() {
    return {"FILE", "", "The result file, of a sweep that is finished, running or killed"};
}

Option format_option() {
    return one_of({"--format", "FORMAT", listed(format_names, "or") + "; text by default"},
                  format_names);
}

Option columns_option() {
    return completed_by({"--columns", "A,B|all", "The columns to print"}, column_completions());
}

Option where_option() {
    return completed_by(
        {"--where", "COLUMN=VALUES",
         "Keep the runs with a value, or one of a list or range; also !=, <, <=, > and >=; may "
         "be repeated",
         Arity::many},
        column_completions("="));
}

std::vector<RunNumber> chosen_runs(const Arguments& arguments, const Summary& summary) {
    const std::vector<std::string> conditions = arguments.list("--where");
    std::vector<RunNumber> runs = runs_where(summary, conditions);
    log_warnings(notices_on(summary, conditions));
    return runs;
}

Format chosen_format(const Arguments& arguments) {
    return static_cast<Format>(arguments.choice("--format", format_names));
}

Redo chosen_redo(const Arguments& arguments) {
    return {arguments.has("--retry-failed"), arguments.has("--redo-outdated")};
}

std::optional<double> chosen_timeout(const Arguments& arguments) {
    const std::optional<double> timeout = arguments.number("--timeout");
    if (timeout && *timeout <= 0) {
        throw InputError("--timeout", "must be above 0 seconds");
    }
    return timeout;
}

Plan read_plan(const Arguments& arguments) {
    Plan plan = plan_file(arguments.text("SWEEP"), arguments.list("--set"));
    log_warnings(plan.warnings);
    return plan;
}

Results read_results(const Arguments& arguments, Results::Extent extent) {
    return open_results(arguments.text("FILE"), extent);
}

}  // namespace czsweep::cli

#include "cli/common.hpp"

#include <fcntl.h>

#include <thread>

#include "cli/log.hpp"
#include "dispatch/signals.hpp"
#include "plan/text.hpp"
#include "report/outcomes.hpp"
#include "report/selection.hpp"

namespace czsweep::cli {

std::vector<std::string> key_completions() {
    std::vector<std::string> words;
    words.reserve(keys.size());
    for (const Key& key : keys) {
        words.push_back(std::string(key.name) + "=");
    }
    return words;
}

std::vector<std::string> column_completions(std::string_view suffix) {
    std::vector<std::string> words{std::string(run_column.name), std::string(message_column.name)};
    for (const Column& column : columns) {
        words.emplace_back(column.name);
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
    return completed_by({"--format", "FORMAT", listed(format_names, "or") + "; text by default"},
                        {format_names.begin(), format_names.end()});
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

void log_outdated(const Summary& summary) {
    if (const std::string outdated = describe_outdated(summary); !outdated.empty()) {
        log_warning(outdated);
    }
}

Results read_results(const Arguments& arguments) {
    Results results(arguments.text("FILE"));
    log_warnings(results.warnings());
    log_outdated(results.summary());
    return results;
}

std::optional<Results> read_earlier_results(const std::filesystem::path& path) {
    const StorePaths paths(path);
    const auto file = File::open_if_present(paths.results, O_RDONLY);
    if ((!file || file->size() == 0) && !File::open_if_present(paths.journal, O_RDONLY)) {
        return std::nullopt;
    }
    Results results(path);
    results.refuse_unknown_columns();
    log_warnings(results.warnings());
    return results;
}

std::unique_ptr<Store> open_store(const Arguments& arguments, const std::filesystem::path& path) {
    constexpr std::chrono::milliseconds pause_between_attempts{500};
    for (bool first = true; first || stop_signal() == 0; first = false) {
        try {
            auto store = std::make_unique<Store>(path);
            log_warnings(store->warnings());
            return store;
        } catch (const FileInUse&) {
            if (!arguments.has("--wait")) {
                throw;
            }
        }
        if (first) {
            log_info(printable(path.string()) +
                     ": waiting for another czsweep to finish writing it");
        }
        std::this_thread::sleep_for(pause_between_attempts);
    }
    return nullptr;
}

}  // namespace czsweep::cli

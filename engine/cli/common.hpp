/// Options and steps that several commands share.
#pragma once

#include <memory>
#include <string>

#include "cli/command.hpp"
#include "plan/plan.hpp"
#include "report/print.hpp"
#include "store/store.hpp"

namespace czsweep::cli {

inline constexpr int most_threads = 4096;
inline constexpr std::uint32_t most_shards = 1'000'000;

/// For `Option::completions`: "b=", "beta=", ...; and every column's name with a suffix.
[[nodiscard]] std::vector<std::string> key_completions();
[[nodiscard]] std::vector<std::string> column_completions(std::string_view suffix = "");

/// The option, with what Tab offers for its value.
[[nodiscard]] Option completed_by(Option option, std::vector<std::string> completions);

[[nodiscard]] Option sweep_argument();
[[nodiscard]] Option set_option();
[[nodiscard]] Option timeout_option();
[[nodiscard]] Option retry_option();
[[nodiscard]] Option redo_option();
[[nodiscard]] Option wait_option();
[[nodiscard]] Option results_argument();
[[nodiscard]] Option format_option();
[[nodiscard]] Option columns_option();
[[nodiscard]] Option where_option();

[[nodiscard]] Format chosen_format(const Arguments& arguments);
[[nodiscard]] std::optional<double> chosen_timeout(const Arguments& arguments);

/// The runs that `where_option` keeps.
[[nodiscard]] std::vector<RunNumber> chosen_runs(const Arguments& arguments,
                                                 const Summary& summary);

/// Reads `sweep_argument` with `set_option`, and logs the plan's warnings.
[[nodiscard]] Plan read_plan(const Arguments& arguments);

/// Warns if some runs come from another revision of the solver.
void log_outdated(const Summary& summary);

/// Opens `results_argument`, and logs what a reader should know about the file.
[[nodiscard]] Results read_results(const Arguments& arguments);

/// What a result file holds, or nothing if a sweep into it would start afresh.
[[nodiscard]] std::optional<Results> read_earlier_results(const std::filesystem::path& path);

/// With `wait_option` it waits for another writer, and returns null if a stop signal comes first.
[[nodiscard]] std::unique_ptr<Store> open_store(const Arguments& arguments,
                                                const std::filesystem::path& path);

}  // namespace czsweep::cli

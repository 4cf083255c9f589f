/// Options and steps that several commands share.
#pragma once

#include <string>

#include "cli/command.hpp"
#include "dispatch/schedule.hpp"
#include "plan/plan.hpp"
#include "report/print.hpp"
#include "store/results.hpp"

namespace czsweep::cli {

/// For `Option::completions`: "b=", "beta=", ...; and every column's name with a suffix.
[[nodiscard]] std::vector<std::string> key_completions();
[[nodiscard]] std::vector<std::string> column_completions(std::string_view suffix = "");

/// The option, with what Tab offers for its value.
[[nodiscard]] Option completed_by(Option option, std::vector<std::string> completions);

/// The option, for a whole number from `least` to `most`.
[[nodiscard]] Option within(Option option, int least, int most);

/// The option, for one of these words in any case. Tab offers them.
[[nodiscard]] Option one_of(Option option, std::span<const std::string_view> choices);

[[nodiscard]] Option jobs_option(std::string help);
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
[[nodiscard]] Redo chosen_redo(const Arguments& arguments);
[[nodiscard]] std::optional<double> chosen_timeout(const Arguments& arguments);

/// The runs that `where_option` keeps.
[[nodiscard]] std::vector<RunNumber> chosen_runs(const Arguments& arguments,
                                                 const Summary& summary);

/// Reads `sweep_argument` with `set_option`, and logs the plan's warnings.
[[nodiscard]] Plan read_plan(const Arguments& arguments);

/// Opens `results_argument`, and logs what a reader should know about the file.
[[nodiscard]] Results read_results(const Arguments& arguments,
                                   Results::Extent extent = Results::Extent::summary);

}  // namespace czsweep::cli

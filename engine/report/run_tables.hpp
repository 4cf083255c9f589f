/// Tables of planned runs, stored runs and histories. Each refers to its arguments, which must
/// outlive it.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "plan/plan.hpp"
#include "report/table.hpp"
#include "store/summary.hpp"

namespace czsweep {

/// One column of the given runs, by name or alias. Throws `InputError`, at `where`, for an unknown
/// name.
[[nodiscard]] Field summary_field(const Summary& summary, std::span<const RunNumber> runs,
                                  std::string_view name, const std::string& where);

/// One row for each of the given runs. `selection` is empty for the default columns, "all", or
/// names with commas between them. Throws `InputError` for an unknown name.
[[nodiscard]] Table summary_table(const Summary& summary, std::span<const RunNumber> runs,
                                  std::string_view selection = "");

[[nodiscard]] std::vector<RunNumber> all_runs(const Summary& summary);

/// The plan's runs, with their parameters and whether they are in range.
[[nodiscard]] Table plan_table(const Plan& plan);

/// One group of `series_columns`.
[[nodiscard]] Table series_table(const Series& series, std::string_view group);

}  // namespace czsweep

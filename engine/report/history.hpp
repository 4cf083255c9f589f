/// One run's histories as a table.
#pragma once

#include <string_view>
#include "report/table.hpp"
#include "store/run_result.hpp"

namespace czsweep {

/// One of `series_groups`. The result must outlive the table. Throws `InputError` if the run lacks
/// those histories.
[[nodiscard]] Table history_table(const RunResult& result, std::string_view group);

}  // namespace czsweep

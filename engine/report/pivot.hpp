/// Tables with one column for each value of a key.
#pragma once

#include <span>
#include <string_view>

#include "report/table.hpp"
#include "store/summary.hpp"

namespace czsweep {

/// One row for each family of runs that differ only in `key_name`. `selection` is as for
/// `summary_table`: its keys label the rows, joined by any that are needed to tell rows apart, and
/// its results are spread over the key's values. The table refers to the summary and the runs.
[[nodiscard]] Table pivot_table(const Summary& summary, std::span<const RunNumber> runs,
                                std::string_view selection, std::string_view key_name,
                                Format format);

}  // namespace czsweep

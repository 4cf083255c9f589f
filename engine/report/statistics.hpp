/// The table of `czsweep stats`.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "report/populations.hpp"
#include "report/table.hpp"

namespace czsweep {

/// `rupture_time_s`, or `rupture_time` for normalised runs. Throws `InputError` if there are both.
[[nodiscard]] ColumnIndex life_column(const Summary& summary,
                                      std::span<const Population> populations);

struct StatisticsReport {
    Table table;                        ///< It refers to the summary.
    std::vector<std::string> warnings;  ///< What its reader has to know, for the caller to log.
};

/// One row for each population, with the quantiles of a column and, given a `life`, the probability
/// of rupture by that time. Throws `InputError` for a `life` if any of them are searches.
[[nodiscard]] StatisticsReport statistics_of(const Summary& summary,
                                             std::span<const Population> populations,
                                             ColumnIndex quantity, std::optional<double> life,
                                             Format format);

}  // namespace czsweep

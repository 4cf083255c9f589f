#include "report/normalised.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace czsweep {

bool has_physical_runs(const Summary& summary) {
    return summary.has_values(key_index("sigma0"));
}

bool is_normalised_result(std::string_view name) {
    return std::ranges::any_of(result_columns, [name](const ResultColumn& result) {
        return result.column.name == name && result.column.label.normalised != Dimension::none;
    });
}

std::string normalised_notice(const Summary& summary, std::string_view name) {
    if (!is_normalised_result(name) || !has_physical_runs(summary)) {
        return "";
    }
    const auto* const si = std::ranges::find(result_columns, name, &ResultColumn::of);
    return si == result_columns.end()
               ? fmt::format("{} is normalised, in units of crack_half_length", name)
               : fmt::format("{} is normalised; {} has physical units", name, si->column.name);
}

}  // namespace czsweep

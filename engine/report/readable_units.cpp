#include "report/readable_units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace czsweep {

bool has_physical_runs(const Summary& summary) {
    return std::ranges::any_of(summary.values(key_index("load")),
                               [](double load) { return !std::isnan(load); });
}

bool is_normalised_result(std::string_view name) {
    return name == "cz_length_max" || name == "crack_jump" ||
           (!name.empty() &&
            std::ranges::find(result_columns, name, &ResultColumn::of) != result_columns.end());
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

void choose_readable_units(Table& table) {
    for (Field& field : table.fields) {
        if (!field.column.physical || !field.unit.name.empty()) {
            continue;
        }
        // The odd stride keeps the sample from falling in step with an axis of two values.
        std::vector<double> sample;
        for (std::size_t row = 0; row < table.rows; row += (table.rows / 1000) | 1U) {
            sample.push_back(field.number(row));
        }
        field.unit = readable_unit(field.column.dimension, sample);
    }
}

std::string heading(const Field& field) {
    std::string_view name = field.column.name;
    if (field.unit.name.empty()) {
        return std::string(name);
    }
    if (const auto suffix = fmt::format("_{}", si_unit(field.column.dimension));
        name.ends_with(suffix)) {
        name.remove_suffix(suffix.size());
    }
    return fmt::format("{} [{}]", name, field.unit.name);
}

void drop_normalised_twins(Table& table) {
    const auto named = [&table](std::string_view name) {
        return std::find_if(table.fields.begin(), table.fields.end(),
                            [name](const Field& field) { return field.column.name == name; });
    };
    for (const ResultColumn& result : result_columns) {
        const auto si = named(result.column.name);
        const auto twin = named(result.of);
        bool repeated = si != table.fields.end() && twin != table.fields.end();
        for (std::size_t row = 0; row < table.rows && repeated; ++row) {
            repeated = std::isnan(si->number(row)) == std::isnan(twin->number(row));
        }
        if (repeated) {
            table.fields.erase(twin);
        }
    }
}

}  // namespace czsweep

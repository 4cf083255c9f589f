#include "report/condense.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace czsweep {
namespace {

/// What a numeric field holds, where it applies.
struct Spread {
    std::optional<std::size_t> first_row;
    bool varies = false;
};

Spread spread_of(const Field& field, std::size_t rows) {
    Spread spread;
    double first = 0;
    for (std::size_t row = 0; row < rows && !spread.varies; ++row) {
        const double value = field.number(row);
        if (std::isnan(value)) {
            continue;
        }
        if (!spread.first_row) {
            spread.first_row = row;
            first = value;
        }
        spread.varies = value != first;
    }
    return spread;
}

/// Whether the table has such a field, with a value above 0 in some row.
bool has_positive(const Table& table, std::string_view name) {
    const auto field = find_field(table, name);
    for (std::size_t row = 0; field != table.fields.end() && row < table.rows; ++row) {
        if (field->number(row) > 0) {
            return true;
        }
    }
    return false;
}

/// Drops each normalised result that an SI field repeats in every row.
void drop_normalised_twins(Table& table) {
    for (const ResultColumn& result : result_columns) {
        const auto si = find_field(table, result.column.name);
        const auto twin = find_field(table, result.of);
        bool repeated = si != table.fields.end() && twin != table.fields.end();
        for (std::size_t row = 0; row < table.rows && repeated; ++row) {
            repeated = std::isnan(si->number(row)) == std::isnan(twin->number(row));
        }
        if (repeated) {
            table.fields.erase(twin);
        }
    }
}

}  // namespace

void drop_sudden_loads(Table& table) {
    constexpr std::array<std::string_view, 6> of_loading = {
        "t_ramp", "loading_time", "delay_load", "rupture_load", "delay_load_Pa", "rupture_load_Pa"};
    if (!has_positive(table, "t_ramp") && !has_positive(table, "load_path")) {
        std::erase_if(table.fields, [&](const Field& field) {
            return std::ranges::find(of_loading, field.column.name) != of_loading.end();
        });
    }
}

void condense(Table& table) {
    constexpr std::array<std::string_view, 6> always = {"run",      "b", "beta",
                                                        "material", "h", "status"};
    const bool is_tensile_test = has_positive(table, "stress_rate");
    drop_sudden_loads(table);
    choose_readable_units(table);
    drop_normalised_twins(table);
    // Lives and lengths in physical units are what such a sweep is for, so they lead its results.
    std::stable_partition(table.fields.begin(), table.fields.end(), [](const Field& field) {
        return field.column.physical || find_column(field.column.name) <= column_index("status");
    });
    std::string note;
    std::erase_if(table.fields, [&](const Field& field) {
        const std::string_view name = field.column.name;
        if (field.text || std::ranges::find(always, name) != always.end()) {
            return false;
        }
        const Spread spread = spread_of(field, table.rows);
        if (!spread.first_row) {
            return true;
        }
        const auto key = find_key(name);
        const bool was_found = field.error && !std::isnan(field.error(*spread.first_row));
        if (!key || was_found || spread.varies || field.names != nullptr) {
            return false;
        }
        // A key whose absence is itself a choice, as with t_end, must stay unless all runs have it.
        for (std::size_t row = 0; row < table.rows && !keys[*key].nan_word.empty(); ++row) {
            if (std::isnan(field.number(row))) {
                return false;
            }
        }
        note += fmt::format("{}{} = {}", note.empty() ? "" : ", ", name,
                            cell_with_unit(field, *spread.first_row, Format::text));
        return true;
    });
    if (!note.empty()) {
        table.notes.push_back("Where they apply: " + note + ".");
    }
    if (is_tensile_test) {
        table.notes.emplace_back(
            "Under a stress_rate, load is the strength of an uncracked sample at that rate.");
    }
}

}  // namespace czsweep

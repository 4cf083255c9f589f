#include "report/run_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "report/normalised.hpp"
#include "schema/bounds.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

constexpr ColumnIndex status_column = column_index("status");

/// The steps of a history shrink towards rupture, and should still look different.
constexpr int fine_digits = 9;

/// What the converged solver of release 0.1.0 held to, unless `tolerance` was larger. It stored no
/// estimates for these two results.
constexpr double unestimated_longest_zone_error = 1e-3;  // Relative.
constexpr double unestimated_jump_error = 5e-4;          // Absolute.

/// The unit of the last digit that is printed is under so many times the error.
constexpr double last_digit_per_error = 10;

/// The column that holds a result's estimated error.
std::optional<ColumnIndex> error_column(ColumnIndex column) {
    for (const ResultColumn& result : result_columns) {
        if (result.column.name == columns[column].name) {
            const std::string_view name = result.of.empty() ? result.column.name : result.of;
            // On a ramp, a load has the relative error of its time.
            return find_column(replaced(name, "_load", "_time") + "_error");
        }
    }
    return std::nullopt;
}

/// The larger absolute error of the delay and rupture times, if they are so close that rounding
/// each by its own could put rupture first.
std::optional<double> shared_time_error(const Summary& summary, RunNumber run) {
    const double delay = summary.at(run, column_index("delay_time"));
    const double rupture = summary.at(run, column_index("rupture_time"));
    const double error = std::max(delay * summary.at(run, column_index("delay_time_error")),
                                  rupture * summary.at(run, column_index("rupture_time_error")));
    return rupture - delay < last_digit_per_error * error ? std::optional(error) : std::nullopt;
}

/// For a run without an estimate. NaN for the published scheme, which has no `tolerance`.
double assumed_error(const Summary& summary, RunNumber run, double least) {
    const double tolerance = summary.at(run, key_index("tolerance"));
    return tolerance < least ? least : tolerance;
}

double assumed_longest_zone_error(const Summary& summary, RunNumber run) {
    // A zone that is longest at the delay time has the estimate of that length.
    const double error = summary.at(run, column_index("cz_length_at_delay_error"));
    return summary.at(run, column_index("cz_length_max")) <=
                   summary.at(run, column_index("cz_length_at_delay")) * (1 + error)
               ? error
               : assumed_error(summary, run, unestimated_longest_zone_error);
}

/// Of the result whose estimate is in the column `source`.
double relative_error(const Summary& summary, RunNumber run, ColumnIndex source) {
    const double error = summary.at(run, source);
    if (source == column_index("crack_jump_error")) {
        return (std::isnan(error) ? assumed_error(summary, run, unestimated_jump_error) : error) /
               summary.at(run, column_index("crack_jump"));
    }
    if (source == column_index("cz_length_max_error") && std::isnan(error)) {
        return assumed_longest_zone_error(summary, run);
    }
    const bool is_delay = source == column_index("delay_time_error");
    if (is_delay || source == column_index("rupture_time_error")) {
        const ColumnIndex time =
            is_delay ? column_index("delay_time") : column_index("rupture_time");
        const std::optional<double> shared = shared_time_error(summary, run);
        return shared ? *shared / summary.at(run, time) : error;
    }
    return error;
}

/// Where a table has both lengths of the zone, and they are so close that rounding each by its own
/// error could make the largest look the smaller, both are rounded by the larger error.
void share_zone_digits(Table& table) {
    const auto named = [&table](std::string_view name) {
        return std::ranges::find(table.fields, name,
                                 [](const Field& field) { return field.column.name; });
    };
    const auto at_delay = named("cz_length_at_delay");
    const auto largest = named("cz_length_max");
    if (at_delay == table.fields.end() || largest == table.fields.end()) {
        return;
    }
    const auto shared = [shorter = *at_delay, longer = *largest](const Field& own) {
        return [shorter, longer, own](std::size_t row) {
            const double error = std::max(shorter.number(row) * shorter.error(row),
                                          longer.number(row) * longer.error(row));
            return longer.number(row) - shorter.number(row) < last_digit_per_error * error
                       ? error / own.number(row)
                       : own.error(row);
        };
    };
    at_delay->error = shared(*at_delay);
    largest->error = shared(*largest);
}

const Definitions* names_for(ColumnIndex column, const Definitions& definitions) {
    return column < keys.size() && !keys[column].defined_under.empty() ? &definitions : nullptr;
}

std::vector<Field> summary_fields(const Summary& summary, std::span<const RunNumber> runs,
                                  std::span<const ColumnIndex> wanted) {
    std::vector<Field> fields{{run_column, [runs](std::size_t row) { return runs[row]; }}};
    for (const ColumnIndex column : wanted) {
        fields.push_back({columns[column], [&summary, runs, column](std::size_t row) {
                              return summary.at(runs[row], column);
                          }});
        fields.back().names = names_for(column, summary.definitions());
        if (columns[column].name.ends_with("_error")) {
            fields.back().digits = 2;
        }
        if (can_be_sought(column) && summary.has_values(key_index("sought"))) {
            fields.back().error = [&summary, runs, column](std::size_t row) {
                return sought_key(summary.run(runs[row])) == column
                           ? summary.at(runs[row], column_index("found_error"))
                           : not_applicable;
            };
        }
        if (const auto source = error_column(column)) {
            fields.back().error = [&summary, runs, error = *source](std::size_t row) {
                return relative_error(summary, runs[row], error);
            };
        }
    }
    fields.push_back({.column = message_column, .text = [&summary, runs](std::size_t row) {
                          return summary.message(runs[row]);
                      }});
    return fields;
}

}  // namespace

Field summary_field(const Summary& summary, std::span<const RunNumber> runs, std::string_view name,
                    const std::string& where) {
    std::vector<ColumnIndex> every(columns.size());
    std::iota(every.begin(), every.end(), 0);
    const auto key = find_key(name);
    std::vector<std::string_view> names;
    for (Field& field : summary_fields(summary, runs, every)) {
        if (field.column.name == (key ? columns[*key].name : name)) {
            return std::move(field);
        }
        names.push_back(field.column.name);
    }
    // The symbol t_r stands for a result, however much it looks like the start of t_ramp.
    const bool is_symbol = std::ranges::any_of(result_columns, [name](const ResultColumn& result) {
        return result.column.label.symbol == name;
    });
    std::string hint = is_symbol ? "" : suggestion(name, names);
    if (hint.empty()) {
        std::vector<std::string_view> results;
        for (const ColumnIndex column : summary.columns_in_use()) {
            if (column >= status_column) {
                results.push_back(columns[column].name);
            }
        }
        results.push_back(message_column.name);
        hint = "; the columns are run, the sweep's keys, " + listed(results, "and");
    }
    throw InputError(where, "unknown column " + in_quotes(name) + hint);
}

Table summary_table(const Summary& summary, std::span<const RunNumber> runs,
                    std::string_view selection) {
    Table table{{}, runs.size()};
    if (selection.empty() || selection == "all") {
        table.fields = summary_fields(summary, runs, summary.columns_in_use());
        std::erase_if(table.fields, [&](const Field& field) {
            return field.column.on_request && selection.empty();
        });
    } else {
        for (const std::string_view name : split_names(selection)) {
            Field field = summary_field(summary, runs, name, "--columns");
            if (find_field(table, field.column.name) == table.fields.end()) {
                table.fields.push_back(std::move(field));
            }
        }
    }
    share_zone_digits(table);
    if (has_physical_runs(summary)) {
        for (Field& field : table.fields) {
            if (is_normalised_result(field.column.name)) {
                field.unit = normalised_unit;
            }
        }
    }
    return table;
}

std::vector<RunNumber> all_runs(const Summary& summary) {
    std::vector<RunNumber> runs(summary.size());
    std::iota(runs.begin(), runs.end(), 0);
    return runs;
}

Table plan_table(const Plan& plan) {
    const auto some_grid_has = [&plan](KeyIndex key) {
        return std::ranges::any_of(plan.grids, [&](const Grid& grid) {
            return !std::isnan(plan.run(grid.runs.front())[key]);
        });
    };
    const bool physical = some_grid_has(key_index("sigma0"));
    // Tables are printed row by row, so the fields share the run that was built last.
    const auto run_at = [&plan, last = std::make_shared<std::pair<std::size_t, Run>>(
                                    plan.size(), Run{})](std::size_t row) -> const Run& {
        if (last->first != row) {
            *last = {row, plan.run(row)};
        }
        return last->second;
    };
    Table table{{{run_column, [](std::size_t row) { return row; }}}, plan.size()};
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        const std::optional<KeyIndex> needed = find_key(keys[key].only_with);
        if (needed ? some_grid_has(*needed) : physical || !columns[key].physical) {
            table.fields.push_back(
                {columns[key], [run_at, key](std::size_t row) { return run_at(row)[key]; }});
            table.fields.back().names = names_for(key, plan.definitions);
        }
    }
    table.fields.push_back({columns[status_column], [run_at](std::size_t row) {
                                const bool valid = in_range(run_at(row));
                                return double(valid ? Status::pending : Status::out_of_range);
                            }});
    return table;
}

Table series_table(const Series& series, std::string_view group) {
    Table table;
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (series_columns[i].group == group) {
            const std::vector<double>& values = series[i];
            table.fields.push_back({.column = series_columns[i].column,
                                    .number = [&values](std::size_t row) { return values[row]; },
                                    .digits = fine_digits});
            table.rows = values.size();
        }
    }
    return table;
}

}  // namespace czsweep

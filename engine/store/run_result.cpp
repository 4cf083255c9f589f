#include "store/run_result.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "plan/complete.hpp"
#include "schema/bounds.hpp"
#include "store/cautions.hpp"

namespace czsweep {
namespace {

/// For each SI column, the column that it scales.
constexpr auto scaled_columns = [] {
    std::array<std::optional<ColumnIndex>, result_columns.size()> sources{};
    for (std::size_t i = 0; i < sources.size(); ++i) {
        sources[i] = find_column(result_columns[i].of);
    }
    return sources;
}();

RunResult blank_result(Status status) {
    RunResult result;
    result.row.fill(not_applicable);
    result.row[column_index("status")] = static_cast<double>(status);
    result.row[column_index("histories")] = static_cast<double>(Histories::none);
    return result;
}

}  // namespace

Run RunResult::run() const {
    Run inputs;
    std::copy_n(row.begin(), keys.size(), inputs.values.begin());
    return inputs;
}

Status RunResult::status() const {
    return static_cast<Status>(row[column_index("status")]);
}

Histories RunResult::histories() const {
    return static_cast<Histories>(row[column_index("histories")]);
}

void RunResult::assign_to(RunNumber new_number, const Run& new_run) {
    number = new_number;
    std::copy(new_run.values.begin(), new_run.values.end(), row.begin());
    const Scales scales = scales_of(new_run);
    for (std::size_t i = 0; i < result_columns.size(); ++i) {
        if (const auto scale = result_columns[i].scale) {
            const auto source = scaled_columns[i];
            row[first_result_column + i] = scales.*scale * (source ? row[*source] : 1);
        }
    }
    update_cautions(*this);
}

std::size_t RunResult::bytes() const {
    std::size_t total = sizeof(RunResult) + message.size();
    for (const auto& values : series) {
        total += values.capacity() * sizeof(double);
    }
    return total;
}

RunResult unsolved(RunNumber number, const Run& run) {
    const Run posed = planning::with_sought_value(run, not_applicable);
    const std::optional<RangeFault> fault = range_fault(posed);
    RunResult result = blank_result(fault ? Status::out_of_range : Status::pending);
    result.message = fault ? fault->cause : "";
    result.assign_to(number, posed);
    return result;
}

RunResult solved(RunNumber number, const Run& run, Solution solution, Histories histories,
                 double seconds) {
    RunResult result = blank_result(solution.outcome == Outcome::ok       ? Status::ok
                                    : solution.outcome == Outcome::failed ? Status::failed
                                                                          : Status::timed_out);
    if (solution.outcome == Outcome::ok) {
        for (std::size_t i = 0; i < result_columns.size(); ++i) {
            if (result_columns[i].from != nullptr) {
                result.row[first_result_column + i] = result_columns[i].from(solution);
            }
        }
        for (std::size_t i = 0; i < series_columns.size(); ++i) {
            result.series[i] = std::move(series_columns[i].in(solution));
        }
        result.row[column_index("histories")] = static_cast<double>(histories);
    }
    result.row[column_index("seconds")] = seconds;
    result.row[column_index("solver_revision")] = solver_revision;
    result.message = std::move(solution.message);
    result.assign_to(number, run);
    return result;
}

bool is_valid(ColumnIndex column, double value) {
    const Column& kind = columns[column];
    if (std::isnan(value)) {
        return column != column_index("status") && column != column_index("histories");
    }
    if (kind.choices.empty() && !kind.whole) {
        return true;
    }
    const double limit = !kind.choices.empty() ? static_cast<double>(kind.choices.size())
                         : column == column_index("solver_revision") ? 1e9
                                                                     : 1e18;
    return value >= 0 && value < limit && value == std::floor(value);
}

bool is_valid(ColumnIndex column, std::span<const double> values) {
    return (columns[column].choices.empty() && !columns[column].whole) ||
           std::ranges::all_of(values, [column](double value) { return is_valid(column, value); });
}

void add_missing_ramp(std::span<double> values) {
    constexpr std::array of_loading = {key_index("t_ramp"), key_index("load_path"),
                                       key_index("loading_time"), key_index("stress_rate")};
    if (std::ranges::all_of(of_loading,
                            [values](KeyIndex key) { return std::isnan(values[key]); })) {
        values[key_index("t_ramp")] = 0;
        if (!std::isnan(values[key_index("load")])) {
            values[key_index("loading_time")] = 0;
        }
    }
}

bool even_out(Series& series) {
    for (std::size_t i = 0; i < series.size(); ++i) {
        const std::size_t length = series[dimension_of_series(i)].size();
        if (series[i].empty()) {
            series[i].resize(length, not_applicable);
        } else if (series[i].size() != length) {
            return false;
        }
    }
    return true;
}

}  // namespace czsweep

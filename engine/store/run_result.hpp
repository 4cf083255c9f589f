/// What became of one run, in the form in which it is queued, journalled and stored.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "schema/columns.hpp"

namespace czsweep {

/// A run's number in a result file.
using RunNumber = std::uint32_t;

/// `series[i]` belongs to `series_columns[i]`, and is empty if it was not kept.
using Series = std::array<std::vector<double>, series_columns.size()>;

/// One value for each of `columns`.
using Row = std::array<double, columns.size()>;

struct RunResult {
    RunNumber number = 0;
    Row row{};
    std::string message;
    Series series;

    [[nodiscard]] Run run() const;
    [[nodiscard]] Status status() const;
    [[nodiscard]] Histories histories() const;

    /// Makes this the result of a run that poses the same problem, perhaps in other units. The SI
    /// values, and the cautions that follow from them, become that run's.
    void assign_to(RunNumber new_number, const Run& new_run);

    /// Roughly the memory that it takes.
    [[nodiscard]] std::size_t bytes() const;
};

/// A run that has not been solved: pending, or out of range.
[[nodiscard]] RunResult unsolved(RunNumber number, const Run& run);

/// A run that the solver has been given. A solution that was stopped counts as timed out.
[[nodiscard]] RunResult solved(RunNumber number, const Run& run, Solution solution,
                               Histories histories, double seconds);

/// Equality of the bits, except that all NaNs are one.
[[nodiscard]] inline bool same_value(double one, double other) {
    return std::bit_cast<std::uint64_t>(one) == std::bit_cast<std::uint64_t>(other) ||
           (std::isnan(one) && std::isnan(other));
}

/// Whether a value read from a file is one that the column can hold.
[[nodiscard]] bool is_valid(ColumnIndex column, double value);
[[nodiscard]] bool is_valid(ColumnIndex column, std::span<const double> values);

/// Gives a run of release 0.1.0, which had no keys for the loading, those of its sudden load.
/// `values` starts with the keys. Any other run stays as it is.
void add_missing_ramp(std::span<double> values);

/// For series read from a file. An array that is newer than the file becomes all NaN. False if
/// the arrays of some group still differ in length.
[[nodiscard]] bool even_out(Series& series);

}  // namespace czsweep

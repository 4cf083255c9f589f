/// One row for each run, held column by column.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "store/messages.hpp"
#include "store/run_result.hpp"

namespace czsweep {

/// A capacity that spares a copy when a sweep adds a few runs. Untouched memory costs nothing.
[[nodiscard]] constexpr std::size_t with_room_to_grow(std::size_t size) {
    return size + size / 8;
}

/// One column's values. Most columns have the same for every run, and then take no memory.
class ColumnValues {
public:
    ColumnValues() = default;
    explicit ColumnValues(std::vector<double> values);

    [[nodiscard]] double operator[](std::size_t number) const {
        return values_.empty() ? common_ : values_[number];
    }
    [[nodiscard]] bool is_all_nan() const;

    /// `size` is the number of runs, this one included.
    void set(std::size_t number, double value, std::size_t size);

private:
    double common_ = not_applicable;
    std::vector<double> values_;
};

class Summary {
public:
    using Values = std::array<ColumnValues, columns.size()>;

    Summary() = default;
    Summary(Values values, Messages messages, Definitions definitions);

    [[nodiscard]] std::size_t size() const { return messages_.size(); }

    [[nodiscard]] double at(std::size_t number, ColumnIndex column) const {
        return values_[column][number];
    }
    [[nodiscard]] bool has_values(ColumnIndex column) const {
        return !values_[column].is_all_nan();
    }
    [[nodiscard]] const std::string& message(std::size_t number) const { return messages_[number]; }
    [[nodiscard]] const Messages& messages() const { return messages_; }
    [[nodiscard]] const Definitions& definitions() const { return definitions_; }
    [[nodiscard]] Status status(std::size_t number) const;
    [[nodiscard]] Histories histories(std::size_t number) const;
    [[nodiscard]] Run run(std::size_t number) const;

    /// The whole row, without its series.
    [[nodiscard]] RunResult result(RunNumber number) const;

    /// Whether the run is out of range because its search found that no value gives its life.
    [[nodiscard]] bool is_out_of_reach(std::size_t number) const;

    /// Whether the run was solved, or tried, by a solver other than this program's.
    [[nodiscard]] bool is_outdated(std::size_t number) const;

    /// How many runs each revision of the solver has solved or tried.
    [[nodiscard]] std::map<int, std::size_t> revisions() const;

    /// The columns that these runs call for: the physical ones only if some run has physical
    /// units, those of samples and searches likewise, and `solver_revision` only if it varies.
    [[nodiscard]] std::vector<ColumnIndex> columns_in_use() const;

    /// Sets the row `result.number`, which may be one past the last.
    void set(const RunResult& result);

    /// Adds the series and paths that runs refer to. True if anything changed.
    bool define(const Definitions& latest) { return definitions_.add(latest.all()); }

private:
    Values values_;
    Messages messages_;
    Definitions definitions_;
};

}  // namespace czsweep

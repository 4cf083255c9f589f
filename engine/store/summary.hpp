/// One row for each run, held column by column.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "store/run_result.hpp"

namespace czsweep {

class Summary {
public:
    /// The columns, where one that is empty stands for all NaN and takes no memory.
    using Values = std::array<std::vector<double>, columns.size()>;

    Summary() = default;
    Summary(Values values, std::vector<std::string> messages);

    [[nodiscard]] std::size_t size() const { return messages_.size(); }

    [[nodiscard]] double at(std::size_t number, ColumnIndex column) const {
        return values_[column].empty() ? not_applicable : values_[column][number];
    }
    /// The whole column, or nothing, which stands for all NaN.
    [[nodiscard]] std::span<const double> values(ColumnIndex column) const {
        return values_[column];
    }
    [[nodiscard]] const std::string& message(std::size_t number) const { return messages_[number]; }
    [[nodiscard]] Status status(std::size_t number) const;
    [[nodiscard]] Histories histories(std::size_t number) const;
    [[nodiscard]] Run run(std::size_t number) const;

    /// The whole row, without its series.
    [[nodiscard]] RunResult result(RunNumber number) const;

    /// Whether the run was solved, or tried, by a solver other than this program's.
    [[nodiscard]] bool is_outdated(std::size_t number) const;

    /// How many runs each revision of the solver has solved or tried.
    [[nodiscard]] std::map<int, std::size_t> revisions() const;

    /// The columns that these runs call for: the physical ones only if some run has physical
    /// units, and `solver_revision` only if it varies.
    [[nodiscard]] std::vector<ColumnIndex> columns_in_use() const;

    /// Sets the row `result.number`, which may be one past the last.
    void set(const RunResult& result);

private:
    Values values_;
    std::vector<std::string> messages_;
};

}  // namespace czsweep

#include "store/summary.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace czsweep {

Summary::Summary(Values values, std::vector<std::string> messages)
    : values_(std::move(values)), messages_(std::move(messages)) {
    for (auto& column : values_) {
        if (std::all_of(column.begin(), column.end(), [](double x) { return std::isnan(x); })) {
            column = std::vector<double>();
        }
    }
}

Status Summary::status(std::size_t number) const {
    return static_cast<Status>(at(number, column_index("status")));
}

Histories Summary::histories(std::size_t number) const {
    return static_cast<Histories>(at(number, column_index("histories")));
}

Run Summary::run(std::size_t number) const {
    Run inputs;
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        inputs[key] = at(number, key);
    }
    return inputs;
}

RunResult Summary::result(RunNumber number) const {
    RunResult whole;
    whole.number = number;
    whole.message = message(number);
    for (ColumnIndex column = 0; column < columns.size(); ++column) {
        whole.row[column] = at(number, column);
    }
    return whole;
}

bool Summary::is_outdated(std::size_t number) const {
    const double revision = at(number, column_index("solver_revision"));
    return !std::isnan(revision) && revision != solver_revision;
}

std::map<int, std::size_t> Summary::revisions() const {
    std::map<int, std::size_t> counts;
    for (const double revision : values_[column_index("solver_revision")]) {
        if (!std::isnan(revision)) {
            ++counts[static_cast<int>(revision)];
        }
    }
    return counts;
}

std::vector<ColumnIndex> Summary::columns_in_use() const {
    bool physical = false;
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        physical = physical || (columns[key].physical && !values_[key].empty());
    }
    std::vector<ColumnIndex> used;
    for (ColumnIndex column = 0; column < columns.size(); ++column) {
        if (column == column_index("solver_revision") ? revisions().size() > 1
                                                      : physical || !columns[column].physical) {
            used.push_back(column);
        }
    }
    return used;
}

void Summary::set(const RunResult& result) {
    if (result.number == size()) {
        messages_.emplace_back();
    }
    messages_.at(result.number) = result.message;
    for (ColumnIndex column = 0; column < columns.size(); ++column) {
        std::vector<double>& values = values_[column];
        if (!values.empty() || !std::isnan(result.row[column])) {
            values.resize(size(), not_applicable);
            values[result.number] = result.row[column];
        }
    }
}

}  // namespace czsweep

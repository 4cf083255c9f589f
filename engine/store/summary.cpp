#include "store/summary.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace czsweep {

ColumnValues::ColumnValues(std::vector<double> values) {
    if (std::ranges::any_of(values, [&](double x) { return !same_value(x, values.front()); })) {
        values_ = std::move(values);
    } else if (!values.empty()) {
        common_ = values.front();
    }
}

bool ColumnValues::is_all_nan() const {
    return values_.empty() ? std::isnan(common_)
                           : std::ranges::all_of(values_, [](double x) { return std::isnan(x); });
}

void ColumnValues::set(std::size_t number, double value, std::size_t size) {
    if (values_.empty() && (size == 1 || same_value(value, common_))) {
        common_ = value;
        return;
    }
    if (values_.empty()) {
        values_.reserve(with_room_to_grow(size));
    }
    values_.resize(size, common_);
    values_[number] = value;
}

Summary::Summary(Values values, Messages messages, Definitions definitions)
    : values_(std::move(values)),
      messages_(std::move(messages)),
      definitions_(std::move(definitions)) {}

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

bool Summary::is_out_of_reach(std::size_t number) const {
    return status(number) == Status::out_of_range &&
           !std::isnan(at(number, column_index("solves")));
}

bool Summary::is_outdated(std::size_t number) const {
    const double revision = at(number, column_index("solver_revision"));
    return !std::isnan(revision) && revision != solver_revision;
}

std::map<int, std::size_t> Summary::revisions() const {
    std::map<int, std::size_t> counts;
    for (std::size_t number = 0; number < size(); ++number) {
        if (const double revision = at(number, column_index("solver_revision"));
            !std::isnan(revision)) {
            ++counts[static_cast<int>(revision)];
        }
    }
    return counts;
}

std::vector<ColumnIndex> Summary::columns_in_use() const {
    bool physical = false;
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        physical = physical || (columns[key].physical && has_values(key));
    }
    std::vector<ColumnIndex> used;
    for (ColumnIndex column = 0; column < columns.size(); ++column) {
        if (const auto key = find_key(columns[column].only_with); key && !has_values(*key)) {
            continue;
        }
        if (column == column_index("solver_revision") ? revisions().size() > 1
                                                      : physical || !columns[column].physical) {
            used.push_back(column);
        }
    }
    return used;
}

void Summary::set(const RunResult& result) {
    messages_.set(result.number, result.message);
    for (ColumnIndex column = 0; column < columns.size(); ++column) {
        values_[column].set(result.number, result.row[column], size());
    }
}

}  // namespace czsweep

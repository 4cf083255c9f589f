#include "store/catalog.hpp"

#include <algorithm>
#include <ctime>
#include <limits>
#include <utility>

namespace czsweep {
namespace {

std::string time_now() {
    const std::time_t now = std::time(nullptr);
    std::tm utc{};
    gmtime_r(&now, &utc);
    std::array<char, 32> text{};
    return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", &utc)};
}

/// Ends the list with the given items, moving those that it already has. True if it changed.
template <class Item>
bool make_latest(std::vector<Item>& list, std::vector<Item> latest) {
    const auto same_item = [](const Item& x, const Item& y) { return same(x, y); };
    if (latest.size() <= list.size() &&
        std::equal(latest.rbegin(), latest.rend(), list.rbegin(), same_item)) {
        return false;
    }
    for (Item& item : latest) {
        const auto known = std::ranges::find_if(list, [&](const Item& x) { return same(x, item); });
        if (known == list.end()) {
            list.push_back(std::move(item));
        } else {
            std::rotate(known, known + 1, list.end());
        }
    }
    return true;
}

}  // namespace

bool same(const Input& one, const Input& other) {
    return one.text == other.text && one.overrides == other.overrides;
}

bool same(const Grid& one, const Grid& other) {
    const auto same_coordinate = [](const Coordinate& x, const Coordinate& y) {
        return x.key == y.key && std::ranges::equal(x.values, y.values, same_value);
    };
    return one.name == other.name && one.runs == other.runs &&
           std::ranges::equal(one.axes, other.axes, [&](const Axis& x, const Axis& y) {
               return std::ranges::equal(x.coordinates, y.coordinates, same_coordinate);
           });
}

Sweep sweep_of(const Plan& plan, const std::vector<std::string>& overrides,
               const std::string& command) {
    Input input{plan.name, plan.text, "", command, time_now()};
    for (const std::string& assignment : overrides) {
        input.overrides += (input.overrides.empty() ? "" : "\n") + assignment;
    }
    return {{input},     plan.grids,
            plan.size(), [&plan](std::size_t i) { return plan.run(i); },
            &plan.index, plan.definitions};
}

bool is_valid(const Grid& grid, std::size_t run_count) {
    std::size_t points = 1;
    std::array<bool, keys.size()> seen{};
    for (const Axis& axis : grid.axes) {
        if (axis.coordinates.empty() || axis.size() == 0 ||
            axis.size() > grid.runs.size() / points) {
            return false;
        }
        points *= axis.size();
        for (const Coordinate& coordinate : axis.coordinates) {
            if (std::exchange(seen.at(coordinate.key), true) ||
                coordinate.values.size() != axis.size() ||
                !is_valid(coordinate.key, coordinate.values)) {
                return false;
            }
        }
    }
    return !grid.name.empty() && !grid.axes.empty() && points == grid.runs.size() &&
           std::ranges::max(grid.runs) < run_count;
}

Catalog::Catalog(std::vector<Input> inputs, std::vector<Grid> grids, Summary summary)
    : inputs_(std::move(inputs)), grids_(std::move(grids)), summary_(std::move(summary)) {}

void Catalog::index_runs() {
    numbers_.reserve(summary_.size());
    while (numbers_.size() < summary_.size()) {
        numbers_.append(run_identity(summary_.run(numbers_.size())));
    }
}

std::optional<RunNumber> Catalog::find(const Run& run) {
    index_runs();
    return numbers_.find(run_identity(run));
}

RunNumber Catalog::append(const Run& run) {
    const auto number = static_cast<RunNumber>(summary_.size());
    summary_.set(unsolved(number, run));
    return number;
}

RunNumber Catalog::add(const Run& run) {
    const std::optional<RunNumber> known = find(run);
    return known ? *known : append(run);
}

// With the sweep's own index, the runs that are stored need no index, and need not be built again.
std::vector<RunNumber> Catalog::add_runs(const Sweep& sweep) {
    constexpr RunNumber unmatched = std::numeric_limits<RunNumber>::max();
    std::vector<RunNumber> numbers(sweep.size, unmatched);
    std::size_t guess = 0;
    for (RunNumber number = 0; sweep.index != nullptr && number < summary_.size(); ++number) {
        if (const auto i = sweep.index->find(run_identity(summary_.run(number)), guess)) {
            numbers[*i] = std::min(numbers[*i], number);
            guess = *i + 1;
        }
    }
    for (std::size_t i = 0; i < sweep.size; ++i) {
        if (numbers[i] == unmatched) {
            numbers[i] = sweep.index != nullptr ? append(sweep.run(i)) : add(sweep.run(i));
        }
    }
    return numbers;
}

Catalog::Addition Catalog::add(const Sweep& sweep) {
    const std::size_t size_before = summary_.size();
    Addition addition{add_runs(sweep)};
    std::vector<Grid> grids = sweep.grids;
    for (Grid& grid : grids) {
        for (RunNumber& number : grid.runs) {
            number = addition.numbers[number];
        }
    }
    const bool new_grids = make_latest(grids_, std::move(grids));
    const bool new_inputs = make_latest(inputs_, sweep.inputs);
    const bool new_definitions = summary_.define(sweep.definitions);
    addition.changed = new_grids || new_definitions || new_inputs || summary_.size() != size_before;
    return addition;
}

bool Catalog::record(const RunResult& result) {
    if (result.status() == Status::pending) {
        return false;
    }
    if (summary_.status(result.number) == Status::ok) {
        constexpr ColumnIndex revision = column_index("solver_revision");
        const bool poorer =
            result.status() != Status::ok || result.histories() < summary_.histories(result.number);
        if (result.status() == Status::timed_out ||
            (poorer && result.row[revision] == summary_.at(result.number, revision))) {
            return false;
        }
    }
    summary_.set(result);
    return true;
}

}  // namespace czsweep

#include "report/populations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "report/selection.hpp"
#include "store/grid_links.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

bool is_sample_axis(const Axis& axis) {
    return axis.coordinates.front().key == key_index("sample");
}

std::vector<Population> populations_in(const Grid& grid, const std::string& name) {
    const auto samples = std::ranges::find_if(grid.axes, is_sample_axis);
    if (samples == grid.axes.end()) {
        return {};
    }
    Population blank{name, {}, {}};
    std::size_t stride = 1;  // Between the points of one sample and the next.
    for (auto axis = grid.axes.begin(); axis != grid.axes.end(); ++axis) {
        stride *= axis > samples ? axis->size() : 1;
        for (const Coordinate& coordinate : axis->coordinates) {
            if (axis != samples) {
                blank.keys.push_back(coordinate.key);
            }
        }
    }
    std::vector<Population> populations(grid.runs.size() / samples->size(), blank);
    for (std::size_t point = 0; point < grid.runs.size(); ++point) {
        const std::size_t slower = point / (stride * samples->size());
        populations[slower * stride + point % stride].runs.push_back(grid.runs[point]);
    }
    return populations;
}

}  // namespace

std::vector<Population> populations_of(const Catalog& catalog, const std::string& grid) {
    const std::vector<std::string> names = grid_links(catalog.grids());
    if (!grid.empty() && std::ranges::find(names, grid) == names.end()) {
        const std::vector<std::string_view> known(names.begin(), names.end());
        throw InputError("--grid", fmt::format("the file has no grid {}, only {}", in_quotes(grid),
                                               printable(listed(known, "and"))));
    }
    std::vector<Population> all;
    std::unordered_multimap<RunNumber, std::size_t> by_first_run;
    for (std::size_t g = 0; g < names.size(); ++g) {
        if (!grid.empty() && names[g] != grid) {
            continue;
        }
        std::string latest;
        for (std::size_t next = g + 1; next < names.size(); ++next) {
            if (catalog.grids()[next].name == catalog.grids()[g].name) {
                latest = names[next];
            }
        }
        for (Population& later : populations_in(catalog.grids()[g], names[g])) {
            later.latest_grid = latest;
            const auto [first, end] = by_first_run.equal_range(later.runs.front());
            const auto twin = std::find_if(first, end, [&](const auto& entry) {
                const std::vector<RunNumber>& earlier = all[entry.second].runs;
                const std::size_t shared = std::min(earlier.size(), later.runs.size());
                return std::ranges::equal(std::span(earlier).first(shared),
                                          std::span(later.runs).first(shared));
            });
            if (twin == end) {
                by_first_run.emplace(later.runs.front(), all.size());
                all.push_back(std::move(later));
            } else if (later.runs.size() >= all[twin->second].runs.size()) {
                all[twin->second] = std::move(later);
            }
        }
    }
    return all;
}

void keep_where(std::vector<Population>& populations, const Summary& summary,
                std::span<const std::string> conditions) {
    for (const std::string& condition : conditions) {
        std::vector<bool> is_kept(summary.size());
        for (const RunNumber run : runs_where(summary, {&condition, 1})) {
            is_kept[run] = true;
        }
        const std::string where = "--where " + printable(condition);
        const bool is_on_sample =
            trimmed(condition.substr(0, condition.find_first_of("=!<>"))) == "sample";
        for (Population& population : populations) {
            const std::size_t dropped =
                std::erase_if(population.runs, [&](RunNumber run) { return !is_kept[run]; });
            if (dropped > 0 && !population.runs.empty() && !is_on_sample) {
                throw InputError(where,
                                 fmt::format("would drop {} of a row's {} samples, and bias its "
                                             "statistics; choose rows by keys that are not sampled",
                                             dropped, dropped + population.runs.size()));
            }
        }
        std::erase_if(populations, [](const Population& kept) { return kept.runs.empty(); });
        if (populations.empty()) {
            throw InputError(where, "leaves no sampled run");
        }
    }
}

}  // namespace czsweep

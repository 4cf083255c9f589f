#include "plan/expand.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "plan/complete.hpp"
#include "plan/design_keys.hpp"
#include "plan/limits.hpp"
#include "plan/names.hpp"
#include "plan/out_of_range.hpp"
#include "plan/stated_moduli.hpp"
#include "plan/unused_keys.hpp"
#include "plan/values.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

std::size_t count_values(const Setting& setting) {
    return count_values({keys[setting.key]}, *setting.entry.value);
}

/// Also checks the lengths under `zip` and the limit on runs, before any range is expanded.
std::size_t count_points(const SweepOutline& sweep) {
    std::size_t total = 0;
    for (const GridOutline& grid : sweep.grids) {
        double points = 1;
        for (const std::vector<Setting>& axis : grid.axes) {
            if (axis.front().key == key_index("sample")) {
                points *= static_cast<double>(grid.samples);
                continue;
            }
            const std::size_t length = count_values(axis.front());
            for (const Setting& other : std::span(axis).subspan(1)) {
                if (count_values(other) != length) {
                    other.entry.key->fail(fmt::format(
                        "keys under zip need equal lengths, but {} has {} and {} has {}",
                        keys[axis.front().key].name, length, keys[other.key].name,
                        count_values(other)));
                }
            }
            points *= static_cast<double>(length);
        }
        points += static_cast<double>(total);
        if (points > limits::runs) {
            grid.node->fail(fmt::format(
                "this grid brings the sweep to {} points, past the limit of {} million runs; use "
                "fewer values, or split the sweep",
                points, limits::runs / 1'000'000));
        }
        total = static_cast<std::size_t>(points);
    }
    return total;
}

/// Keeps the first of equal positions, so that coordinates can serve as an index.
void drop_repeats(Axis& axis) {
    RunIndex numbering;
    numbering.reserve(axis.size());
    std::size_t kept = 0;
    for (std::size_t i = 0; i < axis.size(); ++i) {
        Run position;
        for (const Coordinate& coordinate : axis.coordinates) {
            position[coordinate.key] = coordinate.values[i];
        }
        if (numbering.number_of(values_identity(position)) == kept) {
            for (Coordinate& coordinate : axis.coordinates) {
                coordinate.values[kept] = coordinate.values[i];
            }
            ++kept;
        }
    }
    for (Coordinate& coordinate : axis.coordinates) {
        coordinate.values.resize(kept);
    }
}

Grid read_grid(const GridOutline& outline, NameResolver& names,
               std::vector<std::string>& warnings) {
    const bool physical = outline.find(key_index("sigma0")) != nullptr;
    Grid grid{outline.name, {}, {}};
    std::size_t points = 1;
    for (const std::vector<Setting>& settings : outline.axes) {
        if (keys[settings.front().key].is_implied) {
            points *= grid.axes.emplace_back(read_implied_axis(outline, settings, warnings)).size();
            continue;
        }
        Axis& axis = grid.axes.emplace_back();
        for (const Setting& setting : settings) {
            const Key& key = keys[setting.key];
            axis.coordinates.push_back(
                {setting.key, key.defined_under.empty()
                                  ? read_values({key}, *setting.entry.value, warnings)
                                  : names.codes(setting, physical)});
        }
        drop_repeats(axis);
        points *= axis.size();
    }
    grid.runs.resize(points);
    return grid;
}

/// The key's own setting, or else one that stands in for it. Null if there is neither.
const Setting* source_of(const GridOutline& grid, KeyIndex key) {
    constexpr std::array<std::pair<KeyIndex, KeyIndex>, 5> stand_ins = {{
        {key_index("beta"), key_index("gamma")},
        {key_index("load"), key_index("stress_rate")},
        {key_index("load"), key_index("target_life")},
        {key_index("t_ramp"), key_index("stress_rate")},
        {key_index("t_ramp"), key_index("loading_time")},
    }};
    const Setting* setting = grid.find(key);
    for (const auto& [derived, given] : stand_ins) {
        if (setting == nullptr && key == derived) {
            setting = grid.find(given);
        }
    }
    return setting;
}

const YamlNode& place_of(const GridOutline& grid, KeyIndex key) {
    const Setting* setting = source_of(grid, key);
    return setting != nullptr ? *setting->entry.key : *grid.node;
}

void check_physical(const Run& run, const GridOutline& grid) {
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (keys[i].role == Role::physical && applies(keys[i], run) && std::isnan(run[i]) &&
            is_creep(keys[i].law)) {
            place_of(grid, key_index("material"))
                .fail(fmt::format(
                    "{} is required for a viscoelastic material in physical units, "
                    "but missing{}",
                    keys[i].name,
                    keys[i].law == Law::one_term ? "; or else give creep or creep_exponent" : ""));
        }
    }
    const auto text = [&run](KeyIndex key) { return value_text(keys[key], run[key]); };
    if (!std::isnormal(scales_of(run).time)) {
        place_of(grid, key_index("load"))
            .fail(fmt::format("the uncracked life for load = {}, sigma0 = {} and b = {} is beyond "
                              "double precision; check their units",
                              text(key_index("load")), text(key_index("sigma0")),
                              text(key_index("b"))));
    }
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        const bool sudden = i == key_index("t_ramp") && run[key_index("loading_time")] == 0;
        if (keys[i].role == Role::normalised && applies(keys[i], run) && !std::isnormal(run[i]) &&
            !sudden) {
            grid.node->fail(
                fmt::format("the physical keys give {} = {} at load = {}; check their "
                            "units",
                            keys[i].name, run[i], text(key_index("load"))));
        }
    }
}

void check_search(const Run& run, const GridOutline& grid) {
    if (!std::isnan(run[key_index("h")])) {
        place_of(grid, key_index("h"))
            .fail("find needs h: auto, as the published scheme has no tolerance to meet");
    }
    if (!std::isnan(run[key_index("t_end")])) {
        place_of(grid, key_index("t_end"))
            .fail("find needs each plate's whole life, so it cannot have a t_end");
    }
}

/// The rules that join several keys. A point that is out of range is held to all the others.
void check_run(const Run& run, const GridOutline& grid, const Definitions& definitions) {
    if (is_physical(run)) {
        check_physical(run, grid);
    }
    Parameters parameters = parameters_of(run, definitions);
    if (!in_range(run)) {
        parameters.beta = parameters.b / 2;
    }
    if (const std::optional<ParameterError> error = check(parameters)) {
        const KeyIndex key = error->parameter == "creep_terms" ? key_index("creep")
                                                               : find_key(error->parameter).value();
        const Setting* ramp = key == key_index("t_ramp") ? source_of(grid, key) : nullptr;
        place_of(grid, key).fail(ramp != nullptr
                                     ? replaced(error->cause, "t_ramp", keys[ramp->key].name)
                                     : error->cause);
    }
}

}  // namespace

Run run_at(const Grid& grid, std::size_t point) {
    Run run;
    std::size_t stride = grid.runs.size();
    for (const Axis& axis : grid.axes) {
        std::size_t position = 0;
        if (axis.size() > 1) {
            stride /= axis.size();
            position = point / stride;
            point %= stride;
        }
        for (const Coordinate& coordinate : axis.coordinates) {
            run[coordinate.key] = coordinate.values[position];
        }
    }
    complete(run);
    return run;
}

Plan expand(const SweepOutline& sweep) {
    const std::size_t most_points = count_points(sweep);
    Plan plan;
    plan.histories = sweep.histories;
    plan.tested = sweep.tested;
    plan.warnings = sweep.warnings;
    StatedModuli moduli;
    NameResolver names(sweep, plan, moduli);
    for (const GridOutline& outline : sweep.grids) {
        plan.grids.push_back(read_grid(outline, names, plan.warnings));
    }
    names.warn_of_unused();

    plan.index.reserve(most_points);
    plan.first_points.reserve(most_points);
    std::uint32_t point = 0;
    OutOfRangeRuns out_of_range;
    std::vector<KeySet> in_effect(plan.grids.size());
    UntestedLoads untested(sweep.tested);
    for (std::size_t g = 0; g < plan.grids.size(); ++g) {
        Grid& grid = plan.grids[g];
        grid.first_point = point;
        for (std::size_t i = 0; i < grid.runs.size(); ++i, ++point) {
            const Run run = run_at(grid, i);
            in_effect[g] |= keys_in_effect(run);
            grid.runs[i] = plan.index.number_of(run_identity(run));
            if (grid.runs[i] < plan.size()) {
                continue;
            }
            plan.first_points.push_back(point);
            const GridOutline& outline = sweep.grids[g];
            if (const std::optional<RangeFault> fault = range_fault(run)) {
                out_of_range.add(run, *fault, place_of(outline, fault->key));
                if (is_sampled(run)) {
                    continue;
                }
            }
            if (sought_key(run)) {
                check_search(run, outline);
            }
            check_run(with_stand_in(run), outline, plan.definitions);
            untested.add(run, plan.definitions);
            moduli.add(run);
        }
    }

    warn_of_unused_keys(sweep, in_effect, plan.warnings);
    warn_of_late_end(sweep, plan.grids, plan.warnings);
    moduli.warn(plan.warnings);
    untested.warn(plan.warnings);
    out_of_range.warn(plan.size(), plan.warnings);
    return plan;
}

}  // namespace czsweep::planning

#include "plan/unused_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace czsweep::planning {
namespace {

/// Why a key that `keys_in_effect` can leave out is unused, and what to do.
std::string_view why_unused(const Key& key) {
    if (key.scope == Scope::viscoelastic) {
        return "the material is elastic; for creep, set material to viscoelastic";
    }
    if (key.scope == Scope::converged_solver) {
        return "h is a number; for the converged solver, set h to auto";
    }
    return "delta_c is inf, which holds the crack still; for growth, give a finite delta_c";
}

/// The first place where the key is given in vain, or null. Several grids can share a place,
/// through an alias or `--set`. One that is merged in is a default, which other grids may override.
const YamlNode* first_unused_place(const SweepOutline& sweep, std::span<const KeySet> in_effect,
                                   KeyIndex key) {
    std::set<const YamlNode*> used;
    for (std::size_t g = 0; g < sweep.grids.size(); ++g) {
        if (const Setting* setting = sweep.grids[g].find(key);
            setting != nullptr && in_effect[g][key]) {
            used.insert(setting->entry.key);
        }
    }
    for (const GridOutline& grid : sweep.grids) {
        if (const Setting* setting = grid.find(key);
            setting != nullptr &&
            (setting->entry.merged ? used.empty() : !used.contains(setting->entry.key))) {
            return setting->entry.key;
        }
    }
    return nullptr;
}

/// Empty for a key that was not given.
std::span<const double> given_values(const Grid& grid, KeyIndex key) {
    for (const Axis& axis : grid.axes) {
        for (const Coordinate& coordinate : axis.coordinates) {
            if (coordinate.key == key) {
                return coordinate.values;
            }
        }
    }
    return {};
}

/// Under any other load, a plate can outlast t = 1.
bool has_sudden_loads(const Grid& grid) {
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        if ((keys[key].law == Law::ramp || keys[key].law == Law::path) &&
            std::ranges::any_of(given_values(grid, key), [](double value) { return value > 0; })) {
            return false;
        }
    }
    return true;
}

}  // namespace

KeySet keys_in_effect(const Run& run) {
    KeySet in_effect;
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        in_effect[key] = keys[key].scope == Scope::all || !std::isnan(run[key]);
    }
    in_effect[key_index("rupture_length")] = !std::isinf(run[key_index("delta_c")]);
    return in_effect;
}

void warn_of_unused_keys(const SweepOutline& sweep, std::span<const KeySet> in_effect,
                         std::vector<std::string>& warnings) {
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        if (const YamlNode* place = first_unused_place(sweep, in_effect, key)) {
            const std::string_view name =
                place->text == keys[key].column ? keys[key].column : keys[key].name;
            warnings.push_back(fmt::format("{0}: {1} has no effect, as {2}, or else remove {1}",
                                           place->where(), name, why_unused(keys[key])));
        }
    }
}

void warn_of_late_end(const SweepOutline& sweep, std::span<const Grid> grids,
                      std::vector<std::string>& warnings) {
    constexpr KeyIndex t_end = key_index("t_end");
    for (std::size_t g = 0; g < grids.size(); ++g) {
        const std::span<const double> ends = given_values(grids[g], t_end);
        const auto late = std::find_if(ends.begin(), ends.end(), [](double t) { return t >= 1; });
        if (late != ends.end() && has_sudden_loads(grids[g])) {
            warnings.push_back(fmt::format(
                "{}: t_end = {} has no effect, as every run ends by t = 1; its unit is the life of "
                "an uncracked plate under the same load, not hours or seconds, so give a fraction "
                "of that life",
                sweep.grids[g].find(t_end)->entry.key->where(), *late));
            return;
        }
    }
}

}  // namespace czsweep::planning

#include "plan/grid_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace czsweep::planning {
namespace {

const Setting* first_with(std::span<const Setting> settings, Role role) {
    const auto found = std::ranges::find_if(
        settings, [role](const Setting& given) { return keys[given.key].role == role; });
    return found == settings.end() ? nullptr : &*found;
}

void refuse_mixed_units(std::span<const Setting> settings) {
    const Setting* physical = first_with(settings, Role::physical);
    const Setting* normalised = first_with(settings, Role::normalised);
    if (physical == nullptr || normalised == nullptr) {
        return;
    }
    const Key& key = keys[normalised->key];
    normalised->entry.key->fail(fmt::format(
        "{} cannot be mixed with physical keys such as {} ({}), from which it is derived; give "
        "either the normalised keys or the physical ones{}",
        key.name, keys[physical->key].name, physical->entry.key->where(),
        key.law == Law::ramp        ? ", which have loading_time in its place"
        : key.law == Law::power_law ? ", which have creep_time in its place"
                                    : ""));
}

void refuse_rivals(std::span<const Setting> settings) {
    for (std::size_t i = 0; i < settings.size(); ++i) {
        const Setting& later = settings[i];
        for (const Setting& earlier : settings.first(i)) {
            if (are_rivals(earlier.key, later.key)) {
                later.entry.key->fail(fmt::format(
                    "{} cannot be given with {} ({}), as a grid uses one kind of {}; keep one, or "
                    "give each a grid of its own under 'grids'",
                    later.entry.key->text, earlier.entry.key->text, earlier.entry.key->where(),
                    is_creep(keys[later.key].law) ? "creep" : "load"));
            }
        }
    }
}

void require_keys(std::span<const Setting> settings, const YamlNode& grid) {
    const bool physical = first_with(settings, Role::physical) != nullptr;
    const auto has = [settings](KeyIndex slot) {
        return std::ranges::any_of(
            settings, [slot](const Setting& given) { return slot_of(given.key) == slot; });
    };
    std::vector<std::string_view> missing;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        const Key& key = keys[i];
        const bool required =
            !key.default_value && key.scope == Scope::all && key.law == Law::none &&
            (key.role == Role::direct || (key.role == Role::physical && physical));
        if (required && !has(i) && !(i == key_index("load") && has(key_index("stress_rate")))) {
            missing.push_back(i == key_index("beta") ? "beta (or gamma)" : key.name);
        }
    }
    if (!missing.empty()) {
        grid.fail(fmt::format("{} {} required{}, but missing", listed(missing, "and"),
                              missing.size() == 1 ? "is" : "are",
                              physical ? " in physical units" : ""));
    }
    for (const Setting& given : settings) {
        if (keys[given.key].law == Law::power_law && !has(key_index("creep_exponent"))) {
            given.entry.key->fail(
                fmt::format("{} is the time of power-law creep, which also needs creep_exponent",
                            keys[given.key].name));
        }
    }
}

}  // namespace

KeyIndex slot_of(KeyIndex key) {
    return keys[key].role == Role::ratio ? key_index("beta") : key;
}

bool are_rivals(KeyIndex one, KeyIndex other) {
    const auto is_pair = [one, other](KeyIndex x, KeyIndex y) {
        return std::minmax(one, other) == std::minmax(x, y);
    };
    const Law first = keys[one].law;
    const Law second = keys[other].law;
    return (first != second && first != Law::none && second != Law::none &&
            is_creep(first) == is_creep(second)) ||
           is_pair(key_index("stress_rate"), key_index("load")) ||
           is_pair(key_index("stress_rate"), key_index("loading_time"));
}

void check_keys(std::span<const Setting> settings, const YamlNode& grid) {
    refuse_mixed_units(settings);
    refuse_rivals(settings);
    require_keys(settings, grid);
}

}  // namespace czsweep::planning

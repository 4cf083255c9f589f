#include "plan/grid_outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "plan/commas.hpp"
#include "plan/design_keys.hpp"
#include "plan/grid_keys.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

bool is_top_key(std::string_view name) {
    return std::find(top_keys.begin(), top_keys.end(), name) != top_keys.end();
}

Settings::iterator find_slot(Settings& settings, KeyIndex key) {
    return std::find_if(settings.begin(), settings.end(), [key](const Setting& setting) {
        return slot_of(setting.key) == slot_of(key);
    });
}

KeyIndex read_key(const YamlNode& node) {
    if (const std::optional<KeyIndex> key = find_key(node.text); key && !keys[*key].is_implied) {
        return *key;
    }
    std::vector<std::string_view> names;
    names.reserve(keys.size() + 1);
    for (const Key& key : keys) {
        if (!key.is_implied) {
            names.push_back(key.name);
        }
    }
    names.insert(names.end(), {"samples", "seed"});
    const std::string all_keys = "; the keys are " + listed(names, "and");
    names.emplace_back(node.source->is_file ? "zip" : "histories");
    std::string hint = suggestion(node.text, names);
    if (node.text == "creep_terms" || node.text == "relaxation_terms") {
        hint =
            "; put the terms in a named series under the top-level key 'creeps', and give its name "
            "as 'creep'";
    }
    if (node.follows_digit_and_comma()) {
        hint = "; " + comma_advice(node.source->text, node.offset - 1) + "; put a list in brackets";
    } else if (node.text.find(':') != std::string::npos) {
        hint = "; put a space after the colon";
    } else if (node.source->is_file && is_top_key(node.text)) {
        hint = " in a grid; it belongs at the top level, without indentation";
    }
    node.fail(fmt::format("unknown key {}{}", node.description(), hint.empty() ? all_keys : hint));
}

/// For each slot, the `zip` list that names it, or null.
std::array<const YamlNode*, keys.size()> read_zip(const YamlNode* zip, Settings& settings) {
    std::array<const YamlNode*, keys.size()> groups{};
    if (zip == nullptr) {
        return groups;
    }
    const bool several = !zip->items.empty() && zip->items.front()->kind == YamlNode::Kind::list;
    for (const YamlNode* group : several ? zip->items : std::vector{zip}) {
        if (group->items.empty()) {
            group->fail("zip must be a list of keys that is not empty, as in 'zip: [b, beta]'");
        }
        for (const YamlNode* name : group->items) {
            const KeyIndex key = read_key(*name);
            if (find_slot(settings, key) == settings.end()) {
                name->fail(fmt::format("zip names {}, which the grid lacks", name->description()));
            }
            if (std::exchange(groups.at(slot_of(key)), group) != nullptr) {
                name->fail(fmt::format("zip names {} twice", name->description()));
            }
        }
    }
    return groups;
}

/// A grid's own key takes the place of merged keys that are its rivals.
void drop_merged_rivals(Settings& settings) {
    const Settings all = settings;
    std::erase_if(settings, [&all](const Setting& setting) {
        return setting.entry.merged && std::ranges::any_of(all, [&](const Setting& own) {
                   return !own.entry.merged && are_rivals(own.key, setting.key);
               });
    });
}

void drop_rivals_of(const Setting& given, Settings& settings, std::vector<std::string>& warnings) {
    std::erase_if(settings, [&](const Setting& old) {
        if (!are_rivals(given.key, old.key)) {
            return false;
        }
        std::string warning =
            fmt::format("{}: {} takes the place of {}, which is left out", given.entry.key->where(),
                        given.entry.key->text, old.entry.key->text);
        if (std::ranges::find(warnings, warning) == warnings.end()) {
            warnings.push_back(std::move(warning));
        }
        return true;
    });
}

}  // namespace

void add_setting(Settings& settings, const Entry& entry) {
    const Setting setting{read_key(*entry.key), entry};
    const auto earlier = find_slot(settings, setting.key);
    if (earlier == settings.end()) {
        settings.push_back(setting);
    } else if (earlier->entry.merged == entry.merged) {
        const YamlNode& first = *earlier->entry.key;
        entry.key->fail(
            earlier->key == setting.key
                ? fmt::format("repeated key {}, first given as {} at {}; keep one",
                              entry.key->description(), first.description(), first.where())
                : fmt::format("beta and gamma = beta/b are both given, the other at {}; keep one",
                              first.where()));
    } else if (!entry.merged) {
        *earlier = setting;
    }
}

GridOutline outline_grid(std::string name, const YamlNode& place, std::span<const Entry> entries,
                         const Settings& overrides, SweepOutline& sweep) {
    std::vector<std::string>& warnings = sweep.warnings;
    Settings settings;
    SamplingEntries sampling;
    const YamlNode* zip = nullptr;
    for (const Entry& entry : entries) {
        if (entry.key->text == "zip") {
            zip = entry.value;
        } else if (!take_sampling_entry(entry, sampling)) {
            add_setting(settings, entry);
        }
    }
    const bool had_find = std::ranges::any_of(
        settings, [](const Setting& setting) { return is_find(*setting.entry.value); });
    drop_merged_rivals(settings);
    for (const Setting& setting : overrides) {
        drop_rivals_of(setting, settings, warnings);
    }
    for (const Setting& setting : overrides) {
        const auto old = find_slot(settings, setting.key);
        (old == settings.end() ? settings.emplace_back() : *old) = setting;
    }
    check_keys(settings, place);

    auto groups = read_zip(zip, settings);
    for (const Setting& setting : overrides) {
        if (setting.entry.value->kind == YamlNode::Kind::scalar ||
            is_distribution(*setting.entry.value)) {
            groups.at(slot_of(setting.key)) = nullptr;  // One value goes with each of the others.
        }
    }
    GridOutline grid{std::move(name), &place, {}};
    for (const Setting& setting : settings) {
        const YamlNode* group = groups.at(slot_of(setting.key));
        const auto axis = std::find_if(grid.axes.begin(), grid.axes.end(), [&](const auto& other) {
            return group != nullptr && groups.at(slot_of(other.front().key)) == group;
        });
        (axis == grid.axes.end() ? grid.axes.emplace_back() : *axis).push_back(setting);
    }
    outline_search(grid, had_find, warnings);
    outline_samples(grid,
                    {sweep.sampling.samples ? sweep.sampling.samples : sampling.samples,
                     sweep.sampling.seed ? sweep.sampling.seed : sampling.seed},
                    warnings);
    return grid;
}

}  // namespace czsweep::planning

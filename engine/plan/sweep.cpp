#include "plan/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

#include "plan/commas.hpp"
#include "plan/grid_keys.hpp"
#include "plan/limits.hpp"
#include "plan/values.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

using Kind = YamlNode::Kind;
using Settings = std::vector<Setting>;

constexpr std::array<std::string_view, 7> top_keys = {"name",   "grid",   "grids",     "histories",
                                                      "tested", "creeps", "load_paths"};

bool is_top_key(std::string_view name) {
    return std::find(top_keys.begin(), top_keys.end(), name) != top_keys.end();
}

Settings::iterator find_slot(Settings& settings, KeyIndex key) {
    return std::find_if(settings.begin(), settings.end(), [key](const Setting& setting) {
        return slot_of(setting.key) == slot_of(key);
    });
}

KeyIndex read_key(const YamlNode& node) {
    if (const std::optional<KeyIndex> key = find_key(node.text)) {
        return *key;
    }
    std::vector<std::string_view> names;
    names.reserve(keys.size() + 1);
    for (const Key& key : keys) {
        names.push_back(key.name);
    }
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

/// For each slot, the `zip` list that names it, or null.
std::array<const YamlNode*, keys.size()> read_zip(const YamlNode* zip, Settings& settings) {
    std::array<const YamlNode*, keys.size()> groups{};
    if (zip == nullptr) {
        return groups;
    }
    const bool several = !zip->items.empty() && zip->items.front()->kind == Kind::list;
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

GridOutline outline_grid(std::string name, const YamlNode& place, std::span<const Entry> entries,
                         const Settings& overrides, std::vector<std::string>& warnings) {
    Settings settings;
    const YamlNode* zip = nullptr;
    for (const Entry& entry : entries) {
        if (entry.key->text == "zip") {
            zip = entry.value;
        } else {
            add_setting(settings, entry);
        }
    }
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
        if (setting.entry.value->kind == Kind::scalar) {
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
    return grid;
}

/// A top-level key of the user's own may hold values for aliases to refer to.
bool holds_anchors(const YamlNode& node) {
    return node.aliased || (!node.entries.empty() &&
                            std::all_of(node.entries.begin(), node.entries.end(),
                                        [](const Entry& entry) { return entry.value->aliased; }));
}

/// A sweep for release 0.1.0 may have a key of its own by this name, which must keep working.
TestedRange read_tested(const Entry& entry) {
    try {
        return read_tested_range(entry);
    } catch (const InputError&) {
        if (holds_anchors(*entry.value)) {
            return {};
        }
        throw;
    }
}

/// Adds the entries of `creeps` or `load_paths`, each in place of any with its name.
void add_named(const Entry& given, std::vector<Entry>& named) {
    if (given.value->kind != Kind::map && !holds_anchors(*given.value)) {
        given.value->fail(fmt::format("{} must be a map from names to their contents, but found {}",
                                      given.key->text, given.value->description()));
    }
    std::unordered_set<std::string_view> names;
    for (const Entry& entry : given.value->entries) {
        names.insert(entry.key->text);
    }
    std::erase_if(named, [&](const Entry& old) { return names.contains(old.key->text); });
    named.insert(named.end(), given.value->entries.begin(), given.value->entries.end());
}

/// Takes the entry if it is a top-level key other than `grid` and `grids`.
bool read_option(const Entry& entry, SweepOutline& sweep) {
    const auto* const named = std::ranges::find(keys, entry.key->text, &Key::defined_under);
    if (entry.key->text == "name") {
        sweep.name = read_name(*entry.value);
    } else if (entry.key->text == "histories") {
        const Key histories{.name = "histories", .choices = histories_names};
        sweep.histories = static_cast<Histories>(read_choice(histories, *entry.value));
    } else if (entry.key->text == "tested") {
        sweep.tested = read_tested(entry);
    } else if (named != keys.end() && !entry.key->text.empty()) {
        add_named(entry, sweep.named.at(static_cast<KeyIndex>(named - keys.begin())));
    } else {
        return false;
    }
    return true;
}

Settings read_arguments(std::span<const Entry> arguments, SweepOutline& sweep) {
    Settings settings;
    for (const Entry& entry : arguments) {
        if (!read_option(entry, sweep)) {
            add_setting(settings, entry);
        }
    }
    return settings;
}

[[noreturn]] void fail_at_top_level(const YamlNode& key) {
    std::string hint = suggestion(key.text, top_keys);
    if (find_key(key.text) || key.text == "zip") {
        hint = " at the top level; indent it under 'grid'";
        if (const auto index = find_key(key.text); index && !keys[*index].defined_under.empty()) {
            hint += fmt::format(", or write '{}' to define names", keys[*index].defined_under);
        }
    } else if (hint.empty()) {
        hint = "; the top-level keys are " + listed(top_keys, "and");
    }
    key.fail(fmt::format("unknown key {}{}", key.description(), hint));
}

const std::vector<Entry>& entries_of(const Entry& entry, std::string_view expected) {
    if (entry.value->entries.empty()) {
        entry.value->fail(fmt::format(
            "{} must be a map of {}, but found {}", entry.key->description(), expected,
            entry.value->kind == Kind::map ? "an empty one" : entry.value->description()));
    }
    return entry.value->entries;
}

}  // namespace

std::string read_name(const YamlNode& node) {
    if (node.text.empty()) {
        node.fail("a name must be text, but found " + node.description());
    }
    if (node.text.size() > limits::name_bytes) {
        node.fail(
            fmt::format("this name is longer than the limit of {} bytes", limits::name_bytes));
    }
    if (printable(node.text) != node.text) {
        node.fail(fmt::format("the name {} holds a control character", node.description()));
    }
    return node.text;
}

const Setting* GridOutline::find(KeyIndex key) const {
    for (const Settings& axis : axes) {
        for (const Setting& setting : axis) {
            if (setting.key == key) {
                return &setting;
            }
        }
    }
    return nullptr;
}

SweepOutline outline_sweep(const YamlNode& root, std::span<const Entry> overrides) {
    if (root.kind != Kind::map) {
        root.fail(root.kind == Kind::null
                      ? "the file is empty; a sweep needs 'grid' or 'grids'"
                      : "a sweep must be a map with 'grid' or 'grids', but found " +
                            root.description());
    }
    SweepOutline sweep;
    const Entry* grids = nullptr;
    for (const Entry& entry : root.entries) {
        const std::string& name = entry.key->text;
        if (name == "grid" || name == "grids") {
            if (std::exchange(grids, &entry) != nullptr) {
                entry.key->fail("both 'grid' and 'grids' are given; name each grid under 'grids'");
            }
        } else if (!read_option(entry, sweep) && !holds_anchors(*entry.value)) {
            fail_at_top_level(*entry.key);
        }
    }
    if (grids == nullptr) {
        root.fail("a sweep needs 'grid' or 'grids'");
    }
    const Settings settings = read_arguments(overrides, sweep);
    const auto add_grid = [&](const Entry& grid) {
        sweep.grids.push_back(outline_grid(read_name(*grid.key), *grid.key,
                                           entries_of(grid, "keys and values, such as 'b: 4'"),
                                           settings, sweep.warnings));
    };
    if (grids->key->text == "grid") {
        add_grid(*grids);
        return sweep;
    }
    for (const Entry& grid : entries_of(*grids, "named grids")) {
        if (grid.value->kind != Kind::map && find_key(grid.key->text)) {
            grid.key->fail("'grids' holds named grids; for a single grid, write 'grid'");
        }
        add_grid(grid);
    }
    return sweep;
}

SweepOutline outline_arguments(const YamlNode& whole, std::span<const Entry> arguments) {
    SweepOutline sweep;
    const Settings settings = read_arguments(arguments, sweep);
    sweep.grids.push_back(outline_grid("grid", whole, {}, settings, sweep.warnings));
    return sweep;
}

}  // namespace czsweep::planning

#include "plan/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

#include "plan/design_keys.hpp"
#include "plan/grid_outline.hpp"
#include "plan/limits.hpp"
#include "plan/values.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

using Kind = YamlNode::Kind;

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
        if (!read_option(entry, sweep) && !take_sampling_entry(entry, sweep.sampling)) {
            add_setting(settings, entry);
        }
    }
    return settings;
}

[[noreturn]] void fail_at_top_level(const YamlNode& key) {
    std::string hint = suggestion(key.text, top_keys);
    if (find_key(key.text) || key.text == "zip" || key.text == "samples" || key.text == "seed") {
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
                                           settings, sweep));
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
    sweep.grids.push_back(outline_grid("grid", whole, {}, settings, sweep));
    return sweep;
}

}  // namespace czsweep::planning

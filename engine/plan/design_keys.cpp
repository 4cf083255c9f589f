#include "plan/design_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "design/distribution.hpp"
#include "design/sobol.hpp"
#include "plan/commas.hpp"
#include "plan/limits.hpp"
#include "plan/values.hpp"
#include "schema/bounds.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

constexpr Key family_key{.name = "distribution", .choices = design::family_names};
constexpr std::size_t default_samples = 1024;
constexpr std::uint64_t largest_seed = 999'999'999'999'999;  // Read as a double, and still exact.

const YamlNode* value_named(const YamlNode& map, std::string_view name) {
    const auto found = std::ranges::find_if(
        map.entries, [name](const Entry& entry) { return entry.key->text == name; });
    return found == map.entries.end() ? nullptr : found->value;
}

double read_finite_number(const Key& key, std::string_view name, const YamlNode& node) {
    const double value =
        node.kind == YamlNode::Kind::scalar ? read_number({key}, node) : not_applicable;
    if (!std::isfinite(value)) {
        node.fail(
            fmt::format("{} must be one finite number, but found {}", name, node.description()));
    }
    return value;
}

std::uint64_t read_whole_number(const Entry& entry, std::uint64_t least, std::uint64_t most) {
    const std::string& name = entry.key->text;
    const double value = read_finite_number({.name = name}, name, *entry.value);
    if (value < static_cast<double>(least) || value > static_cast<double>(most) ||
        value != std::floor(value)) {
        entry.value->fail(fmt::format("{} must be a whole number from {} to {}, but found {}", name,
                                      least, most, entry.value->description()));
    }
    return static_cast<std::uint64_t>(value);
}

design::Distribution read_distribution(const Key& key, const YamlNode& map) {
    const YamlNode* family_node = value_named(map, family_key.name);
    if (family_node == nullptr) {
        map.fail(fmt::format("{} lacks 'distribution', which must be {}", key.name,
                             listed(design::family_names, "or")));
    }
    const std::size_t family = read_choice(family_key, *family_node);
    const auto& parameters = design::family_parameters.at(family);
    const std::string form =
        fmt::format("a {} distribution has {} and {}", design::family_names.at(family),
                    parameters[0].name, parameters[1].name);
    for (const Entry& entry : map.entries) {
        const YamlNode& name = *entry.key;
        if (name.follows_digit_and_comma()) {
            name.fail("this looks like a comma inside a number; " +
                      comma_advice(name.source->text, name.offset - 1));
        }
        if (name.text != family_key.name && name.text != parameters[0].name &&
            name.text != parameters[1].name) {
            name.fail(fmt::format("unknown key {}; {}", name.description(), form));
        }
    }

    design::Distribution distribution{static_cast<design::Family>(family)};
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        const YamlNode* node = value_named(map, parameters[i].name);
        if (node == nullptr) {
            map.fail(fmt::format("{} lacks '{}'; {}", key.name, parameters[i].name, form));
        }
        const std::string name = fmt::format("{} of {}", parameters[i].name, key.name);
        const Key quantity{.name = name,
                           .dimension = parameters[i].has_unit ? key.dimension : Dimension::none};
        distribution.parameters[i] = read_finite_number(quantity, name, *node);
        if (parameters[i].is_positive && distribution.parameters[i] <= 0) {
            node->fail(fmt::format("{} must be above 0, but found {}", name, node->description()));
        }
    }
    if (parameters[0].name == "from" && distribution.parameters[0] >= distribution.parameters[1]) {
        map.fail(fmt::format("the distribution of {} needs 'from' below 'to'", key.name));
    }
    return distribution;
}

/// Tails may leave the key's bounds, but the median may not.
std::vector<double> draw(const Setting& setting, std::vector<double> probabilities,
                         std::vector<std::string>& warnings) {
    const Key& key = keys[setting.key];
    const YamlNode& map = *setting.entry.value;
    const design::Distribution distribution = read_distribution(key, map);
    const double median = distribution.quantile(0.5);
    if (const std::optional<std::string> fault = fault_of(key, median)) {
        map.fail(fmt::format("{}, but its median is {}", *fault, value_text(key, median)));
    }
    warn_if_unusual(key, median, map, warnings);
    for (double& value : probabilities) {
        value = distribution.quantile(value);
    }
    return probabilities;
}

/// Takes the settings with such values out of their axes, and returns them with the position of the
/// first one's axis.
std::pair<std::vector<Setting>, std::ptrdiff_t> extract(GridOutline& grid,
                                                        bool (*is_wanted)(const Setting&),
                                                        std::string_view reason) {
    std::vector<Setting> taken;
    std::ptrdiff_t position = 0;
    for (std::vector<Setting>& axis : grid.axes) {
        const auto found = std::ranges::find_if(axis, is_wanted);
        if (found == axis.end()) {
            position += taken.empty() ? 1 : 0;
        } else if (axis.size() > 1) {
            found->entry.key->fail(
                fmt::format("{} cannot be under zip, as {}", keys[found->key].name, reason));
        } else {
            taken.push_back(*found);
            axis.clear();
        }
    }
    std::erase_if(grid.axes, [](const std::vector<Setting>& axis) { return axis.empty(); });
    return {taken, position};
}

}  // namespace

bool is_find(const YamlNode& value) {
    return value.kind == YamlNode::Kind::scalar && lower_case(value.text) == "find";
}

bool is_distribution(const YamlNode& value) {
    return std::ranges::any_of(value.entries, [](const Entry& entry) {
        const std::string& name = entry.key->text;
        return name == family_key.name ||
               (name != "from" && name != "to" &&
                std::ranges::any_of(design::family_parameters, [&name](const auto& parameters) {
                    return name == parameters[0].name || name == parameters[1].name;
                }));
    });
}

bool take_sampling_entry(const Entry& entry, SamplingEntries& entries) {
    if (entry.key->text != "samples" && entry.key->text != "seed") {
        return false;
    }
    (entry.key->text == "seed" ? entries.seed : entries.samples) = entry;
    return true;
}

void outline_search(GridOutline& grid, bool is_find_overridden,
                    std::vector<std::string>& warnings) {
    constexpr KeyIndex target_life = key_index("target_life");
    const auto is_sought = [](const Setting& setting) {
        return can_be_sought(setting.key) && is_find(*setting.entry.value);
    };
    const auto [sought, position] = extract(grid, is_sought, "it is to be found");
    const Setting* target = grid.find(target_life);
    if (sought.size() > 1) {
        sought[1].entry.key->fail(fmt::format("only one key can be find, and {} already is ({})",
                                              keys[sought[0].key].name,
                                              sought[0].entry.key->where()));
    }
    if (!sought.empty()) {
        if (target == nullptr) {
            sought[0].entry.value->fail(
                "find needs the life to look for, as in 'target_life: 10 year'");
        }
        grid.axes.insert(grid.axes.begin() + position, {{key_index("sought"), sought[0].entry}});
    } else if (target != nullptr && !is_find_overridden && !target->entry.merged) {
        target->entry.key->fail(fmt::format("target_life needs {} to be find, as in 'load: find'",
                                            listed(sought_names, "or")));
    } else if (target != nullptr) {
        if (is_find_overridden && !target->entry.merged) {
            warn_at(*target->entry.key, "target_life is left out, as no key is find", warnings);
        }
        for (std::vector<Setting>& axis : grid.axes) {
            std::erase_if(axis, [](const Setting& setting) { return setting.key == target_life; });
        }
        std::erase_if(grid.axes, [](const std::vector<Setting>& axis) { return axis.empty(); });
    }
}

void outline_samples(GridOutline& grid, const SamplingEntries& entries,
                     std::vector<std::string>& warnings) {
    grid.samples =
        entries.samples ? read_whole_number(*entries.samples, 1, limits::runs) : default_samples;
    grid.seed = entries.seed ? read_whole_number(*entries.seed, 0, largest_seed) : 0;
    const auto is_sampled = [](const Setting& setting) {
        const Key& key = keys[setting.key];
        return key.choices.empty() && key.defined_under.empty() &&
               is_distribution(*setting.entry.value);
    };
    auto [sampled, position] =
        extract(grid, is_sampled, "the keys with distributions share the dimension 'sample'");
    if (!sampled.empty()) {
        sampled.insert(sampled.begin(), {key_index("sample"), sampled.front().entry});
        grid.axes.insert(grid.axes.begin() + position, sampled);
        return;
    }
    for (const std::optional<Entry>& entry : {entries.samples, entries.seed}) {
        if (entry && !entry->merged) {
            warn_at(*entry->key,
                    fmt::format("{} has no effect in {}, where no key has a distribution",
                                entry->key->text, in_quotes(grid.name)),
                    warnings);
        }
    }
}

Axis read_implied_axis(const GridOutline& grid, const std::vector<Setting>& settings,
                       std::vector<std::string>& warnings) {
    const Setting& first = settings.front();
    if (first.key == key_index("sought")) {
        const auto choice = static_cast<double>(read_choice(keys[first.key], *first.entry.key));
        return {{{first.key, {choice}}}};
    }
    Axis axis{{{first.key, std::vector<double>(grid.samples)}}};
    std::iota(axis.coordinates[0].values.begin(), axis.coordinates[0].values.end(), 0);
    const std::span<const Setting> sampled = std::span(settings).subspan(1);
    for (const Setting& setting : sampled) {
        // Keys take the points' coordinates in the alphabet's order, so theirs in the file is free.
        const auto coordinate = std::ranges::count_if(sampled, [&](const Setting& other) {
            return keys[other.key].name < keys[setting.key].name;
        });
        axis.coordinates.push_back(
            {setting.key,
             draw(setting, design::sobol_coordinate(coordinate, grid.samples, grid.seed),
                  warnings)});
    }
    return axis;
}

}  // namespace czsweep::planning

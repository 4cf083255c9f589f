#include "plan/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "plan/contents.hpp"
#include "plan/values.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

/// A path that rises to this many times the load was probably typed in per cent.
constexpr double least_share_like_per_cent = 10;

}  // namespace

Definition NameResolver::read_definition(KeyIndex key, const Entry& entry, bool physical) {
    const std::string name = read_name(*entry.key);
    if (name == "none") {
        entry.key->fail("'none' stands for no series or path at all; choose another name");
    }
    if (key == key_index("load_path")) {
        const Contents path = read_load_path(*entry.value, physical);
        if (path.values.back() >= least_share_like_per_cent) {
            plan_.warnings.push_back(
                fmt::format("{}: the path {} rises to {} times the load; if its shares are in per "
                            "cent, divide them by 100",
                            entry.key->where(), entry.key->description(), path.values.back()));
        }
        return {name, path};
    }
    try {
        const ReadSeries series = read_series(*entry.value, physical, sweep_.folder);
        Definition definition(name, series.contents);
        if (series.moduli) {
            moduli_.expect(definition.code(), *entry.key, *series.moduli);
        }
        return definition;
    } catch (const std::invalid_argument& error) {
        entry.key->fail(error.what());
    }
}

std::vector<double> NameResolver::codes(const Setting& setting, bool physical) {
    const Key& key = keys[setting.key];
    const std::vector<Entry>& entries = sweep_.named.at(setting.key);
    std::vector<double> codes;
    for (const YamlNode* name : parts_of(key, *setting.entry.value)) {
        const bool is_none = !key.nan_word.empty() && name->text == key.nan_word &&
                             std::ranges::none_of(entries, [&](const Entry& entry) {
                                 return entry.key->text == name->text;
                             });
        codes.push_back(is_none ? not_applicable
                                : define(setting.key, entry_for(setting.key, *name), physical));
    }
    return codes;
}

const Entry& NameResolver::entry_for(KeyIndex key, const YamlNode& name) const {
    std::vector<std::string_view> known;
    for (const Entry& entry : sweep_.named.at(key)) {
        if (entry.key->text == name.text) {
            return entry;
        }
        known.push_back(entry.key->text);
    }
    std::string hint = suggestion(name.text, known);
    if (hint.empty()) {
        hint = known.empty() ? "; define it there" : "; it has " + listed(known, "and");
    }
    name.fail(fmt::format("unknown name {} for {}, as the top-level key '{}' lacks it{}",
                          name.description(), keys[key].name, keys[key].defined_under,
                          printable(hint)));
}

double NameResolver::define(KeyIndex key, const Entry& entry, bool physical) {
    if (const auto known = codes_.find({&entry, physical}); known != codes_.end()) {
        return known->second;
    }
    const Definition definition = read_definition(key, entry, physical);
    if (const Definition* twin = plan_.definitions.find(definition.code())) {
        plan_.warnings.push_back(fmt::format(
            "{}: {} has the same contents as {}, so they share their runs, under the latter name",
            entry.key->where(), entry.key->description(), in_quotes(twin->name())));
    } else {
        plan_.definitions.add({&definition, 1});
    }
    if (is_from_file(*entry.value)) {
        plan_.file_overrides.push_back(series_override(definition.name(), definition.contents()));
    }
    return codes_[{&entry, physical}] = definition.code();
}

void NameResolver::warn_of_unused() const {
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        const std::vector<Entry>& entries = sweep_.named.at(key);
        const auto has_key = [key](const GridOutline& grid) { return grid.find(key) != nullptr; };
        if (!entries.empty() && std::ranges::none_of(sweep_.grids, has_key)) {
            const YamlNode& first = *entries.front().key;
            plan_.warnings.push_back(fmt::format(
                "{}: {} has no effect, as no grid has the key {}; to use {}, name it there",
                first.where(), keys[key].defined_under, keys[key].name, first.description()));
        }
    }
}

}  // namespace czsweep::planning

#include "plan/contents.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <system_error>
#include <utility>

#include "plan/commas.hpp"
#include "plan/encoding.hpp"
#include "plan/limits.hpp"
#include "plan/numbers.hpp"
#include "plan/read_bytes.hpp"
#include "plan/rounding.hpp"
#include "plan/units.hpp"
#include "prony/read.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

constexpr std::array<std::string_view, 2> series_keys = {"creep_terms", "relaxation_terms"};
constexpr std::array<std::string_view, 4> file_keys = {"file", "time_unit", "instantaneous_modulus",
                                                       "long_term_modulus"};

template <std::size_t count>
std::size_t position_of(const YamlNode& key, const std::array<std::string_view, count>& known) {
    const auto* const found = std::find(known.begin(), known.end(), key.text);
    if (found == known.end()) {
        const std::string hint = suggestion(key.text, known);
        key.fail(fmt::format("unknown key {}{}", key.description(),
                             hint.empty() ? "; expected " + listed(known, "or") : hint));
    }
    return static_cast<std::size_t>(found - known.begin());
}

/// Fails unless the node is a list of pairs of scalars, each like `pair`.
void check_pairs(const YamlNode& list, std::string_view what, std::string_view pair) {
    if (list.items.empty()) {
        list.fail(
            fmt::format("{} must be a list of pairs, as in [{}, ...], but found {}", what, pair,
                        list.kind == YamlNode::Kind::list ? "an empty one" : list.description()));
    }
    for (const YamlNode* row : list.items) {
        const auto is_scalar = [](const YamlNode* item) {
            return item->kind == YamlNode::Kind::scalar;
        };
        if (row->items.size() == 2 && std::ranges::all_of(row->items, is_scalar)) {
            continue;
        }
        const auto split = std::ranges::find_if(row->items, &YamlNode::follows_digit_and_comma);
        row->fail(fmt::format(
            "each row of {} must be a pair of numbers {} in brackets of its own{}", what, pair,
            split == row->items.end()
                ? ""
                : "; " + comma_advice(row->source->text, (*split)->offset - 1)));
    }
}

double read_finite(const Key& key, const YamlNode& node) {
    const double value = read_number({key}, node);
    if (!std::isfinite(value) || value < 0) {
        node.fail(fmt::format("{} must be finite and not negative, but found {}", key.name,
                              node.description()));
    }
    return value;
}

double read_time(std::string_view symbol, const YamlNode& node, bool physical) {
    const std::string name =
        fmt::format("in a {} sweep, {}", physical ? "physical" : "normalised", symbol);
    return read_finite({.name = name,
                        .dimension = physical ? Dimension::time : Dimension::none,
                        .default_value = 0},
                       node);
}

using Terms = std::vector<std::pair<double, double>>;  ///< Each is a time and its value.

Terms typed_terms(const YamlNode& list, Form form, bool physical) {
    const FormNames& names = forms.at(static_cast<std::size_t>(form));
    const bool relaxation = form == Form::relaxation_terms;
    if (list.kind == YamlNode::Kind::map) {
        list.fail(
            "only relaxation_terms can be read from a file; list creep_terms as [[s, theta], ...]");
    }
    check_pairs(list, names.name, relaxation ? "[g, tau]" : "[s, theta]");
    if (list.items.size() > prony::most_terms) {
        list.items[prony::most_terms]->fail(
            fmt::format("this series has {} terms, and the limit is {}; fit one with fewer",
                        list.items.size(), prony::most_terms));
    }
    Terms terms;
    double sum = 0;
    for (const YamlNode* row : list.items) {
        const double value =
            read_finite({.name = relaxation ? "a term's g" : "a term's s"}, *row->items[0]);
        const double time = read_time(names.time, *row->items[1], physical);
        if (time == 0) {
            row->items[1]->fail(fmt::format("{} must be above 0", names.time));
        }
        // Rounded, so that ten terms of 0.1 reach 1.
        if (sum += value; relaxation && rounded(sum) >= 1) {
            row->fail(fmt::format(
                "the sum of g reaches {} with this term, but must stay below 1, or the modulus "
                "would relax to 0; each row is [g, tau], with g a share of the instantaneous "
                "modulus, and not in per cent",
                rounded(sum)));
        }
        terms.emplace_back(time, value);
    }
    return terms;
}

std::string read_terms_file(const std::filesystem::path& path, const YamlNode& place) {
    const std::string name = printable(path.string());
    try {
        if (const auto status = std::filesystem::status(path);
            exists(status) && !is_regular_file(status)) {
            place.fail(name + " is not a regular file");
        }
        const std::string bytes = read_bytes(path, limits::terms_file_mebibytes << 20U);
        if (bytes.size() > limits::terms_file_mebibytes << 20U) {
            place.fail(fmt::format("{} is past the limit of {} MiB; copy its terms to a new file",
                                   name, limits::terms_file_mebibytes));
        }
        return decode_text(bytes, name);
    } catch (const std::system_error& error) {
        place.fail(fmt::format("cannot read {}: {}{}", name, error.code().message(),
                               place.source->is_file && !place.text.starts_with('/')
                                   ? "; the path starts from the sweep file's folder"
                                   : ""));
    }
}

prony::Relaxation read_relaxation_file(const YamlNode& map, bool physical,
                                       const std::filesystem::path& folder) {
    std::array<const YamlNode*, file_keys.size()> given{};
    for (const Entry& entry : map.entries) {
        given.at(position_of(*entry.key, file_keys)) = entry.value;
        if (entry.value->text.empty()) {
            entry.value->fail(fmt::format("{} must be one value, but found {}", entry.key->text,
                                          entry.value->description()));
        }
    }
    const auto [file, time_unit, instantaneous, long_term] = given;
    if (file == nullptr) {
        map.fail("relaxation_terms lacks 'file', as in {file: prony.csv, time_unit: s}");
    }
    if (time_unit != nullptr && !physical) {
        time_unit->fail(
            "the times of a normalised sweep have no unit; remove time_unit, or give "
            "the sweep in physical units");
    }
    if (time_unit != nullptr) {
        std::ignore = unit_in_si({.name = "time_unit", .dimension = Dimension::time},
                                 time_unit->text, *time_unit);
    }
    const auto text_of = [](const YamlNode* node) { return node != nullptr ? node->text : ""; };
    const std::filesystem::path path = (file->source->is_file ? folder : "") / file->text;
    const prony::Request request{printable(path.string()), physical,           text_of(time_unit),
                                 text_of(instantaneous),   text_of(long_term), find_unit};
    return prony::read_relaxation(read_terms_file(path, *file), request);
}

/// In double quotes, with an escape for each character that an argument's reader could mistake.
std::string yaml_quoted(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        const bool special = std::string_view("\"\\:#").find(letter) != std::string_view::npos;
        quoted +=
            special ? fmt::format("\\x{:02x}", static_cast<int>(letter)) : std::string{letter};
    }
    return quoted + '"';
}

}  // namespace

ReadSeries read_series(const YamlNode& series, bool physical, const std::filesystem::path& folder) {
    for (const Entry& entry : series.entries) {
        if (std::ranges::find(file_keys, entry.key->text) != file_keys.end()) {
            entry.key->fail(
                fmt::format("{} belongs under relaxation_terms, as in "
                            "'relaxation_terms: {{file: prony.csv, time_unit: s}}'",
                            entry.key->text));
        }
        position_of(*entry.key, series_keys);
    }
    if (series.entries.size() != 1) {
        series.fail(
            "a series must have either 'creep_terms: [[s, theta], ...]' or "
            "'relaxation_terms: [[g, tau], ...]', and not both");
    }
    const auto [key, value, merged] = series.entries.front();
    Contents contents{key->text == "creep_terms" ? Form::creep_terms : Form::relaxation_terms,
                      physical};
    Terms terms;
    std::optional<prony::Moduli> moduli;
    if (contents.form == Form::relaxation_terms && is_from_file(series)) {
        const prony::Relaxation filed = read_relaxation_file(*value, physical, folder);
        for (const RelaxationTerm& term : filed.terms) {
            // A time in hours then has the bits that it would have in the sweep file.
            terms.emplace_back(tidied(term.tau), term.share);
        }
        moduli = filed.moduli;
    } else {
        terms = typed_terms(*value, contents.form, physical);
    }
    std::ranges::sort(terms);
    for (const auto& [time, size] : terms) {
        contents.times.push_back(time);
        contents.values.push_back(size);
    }
    return {contents, moduli};
}

Contents read_load_path(const YamlNode& path, bool physical) {
    check_pairs(path, "a load path", "[time, share of load]");
    Contents contents{Form::load_path, physical};
    for (const YamlNode* row : path.items) {
        const double time = read_time("a path's time", *row->items[0], physical);
        const double share = read_finite({.name = "a path's share of load"}, *row->items[1]);
        if (contents.times.empty()) {
            if (time != 0) {
                row->fail(
                    fmt::format("a load path must start at the time 0, but starts at {}; for "
                                "a load that rises from nothing, put [0, 0] first",
                                row->items[0]->description()));
            }
        } else if (time == contents.times.back()) {
            row->fail(
                "this row has the same time as the one before it; give the step in the load "
                "a duration, however short");
        } else if (time < contents.times.back()) {
            row->fail(
                "this row is earlier than the one before it, but the times of a load path "
                "must rise; each row is [time, share of load]");
        } else if (share < contents.values.back()) {
            row->fail(
                fmt::format("the load falls here, from {} to {}, but the model has no law for "
                            "unloading; a load path may only rise or stay level",
                            contents.values.back(), share));
        }
        contents.times.push_back(time);
        contents.values.push_back(share);
    }
    if (contents.values.back() == 0) {
        path.items.back()->fail("this load path never rises above 0");
    }
    return contents;
}

bool is_from_file(const YamlNode& entry) {
    return !entry.entries.empty() && entry.entries.front().value->kind == YamlNode::Kind::map;
}

std::string series_override(const std::string& name, const Contents& contents) {
    std::vector<std::string> rows;
    rows.reserve(contents.times.size());
    for (std::size_t i = 0; i < contents.times.size(); ++i) {
        rows.push_back(fmt::format("[{}, {}{}]", contents.values[i], contents.times[i],
                                   contents.in_seconds ? " s" : ""));
    }
    return fmt::format("creeps={{{}: {{{}: [{}]}}}}", yaml_quoted(name),
                       forms.at(static_cast<std::size_t>(contents.form)).name,
                       fmt::join(rows, ", "));
}

}  // namespace czsweep::planning

#include "plan/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "plan/commas.hpp"
#include "plan/design_keys.hpp"
#include "plan/rounding.hpp"
#include "schema/bounds.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

using Kind = YamlNode::Kind;

/// Enough to show what is wrong with a generated file, without a line for each of its grids.
constexpr std::size_t most_warnings = 20;

bool is_typed_list(const YamlNode* node) {
    return node->kind == Kind::list && !node->aliased;
}

/// Collects the scalars and ranges of a value. A list may take in another through an alias.
void flatten(const Key& key, const YamlNode& node, std::vector<const YamlNode*>& parts) {
    if (node.kind == Kind::null) {
        node.fail(fmt::format("{} has no value", key.name));
    }
    if (node.kind == Kind::map && !key.choices.empty()) {
        node.fail(fmt::format("{} must be {}, or a list of these, but found a map", key.name,
                              listed(key.choices, "or")));
    }
    if (!key.defined_under.empty() &&
        (node.kind == Kind::map || std::ranges::any_of(node.items, is_typed_list))) {
        node.fail(
            fmt::format("{} must be a name, or a list of names; give the contents of each "
                        "under the top-level key '{}'",
                        key.name, key.defined_under));
    }
    if (is_distribution(node)) {
        node.fail(
            fmt::format("a distribution must be the whole value of a key in a grid, and not part "
                        "of a list or a condition on {}",
                        key.name));
    }
    if (node.kind != Kind::list) {
        parts.push_back(&node);
        return;
    }
    if (node.items.empty()) {
        node.fail(fmt::format("{} is an empty list; give at least one value", key.name));
    }
    for (const YamlNode* item : node.items) {
        if (is_typed_list(item)) {
            item->fail(fmt::format(
                "{} has a list inside a list; to advance keys together, use 'zip'", key.name));
        }
        flatten(key, *item, parts);
    }
}

double read_scalar(const Reading& reading, const YamlNode& node) {
    const Key& key = reading.key;
    if (!key.choices.empty()) {
        return static_cast<double>(read_choice(key, node));
    }
    if (!key.nan_word.empty() && lower_case(node.text) == key.nan_word) {
        return not_applicable;
    }
    if (is_find(node) && !reading.is_filter) {
        node.fail(fmt::format("find must be the whole value of {}, in a sweep with physical units",
                              listed(sought_names, "or")));
    }
    return read_number(reading, node);
}

std::string decimal_comma_hint(const YamlNode& whole, const YamlNode& decimals) {
    return fmt::format(
        "YAML reads {} as two values; {}; for two values, put a space after the comma",
        in_quotes(whole.text + "," + decimals.text),
        comma_advice(decimals.source->text, decimals.offset - 1));
}

/// True if part i and the one before it could be the two halves of a number such as 0,5.
bool ends_comma_number(const std::vector<const YamlNode*>& parts, std::size_t i) {
    const auto holds = [](const YamlNode* part, const char* marks) {
        return part->text.find_first_of(marks) != std::string::npos;
    };
    // An exponent can only follow the decimals, as in 1,5e-3.
    return i > 0 && i < parts.size() && parts[i]->follows_digit_and_comma() &&
           !holds(parts[i - 1], "./eE") && !holds(parts[i], "./");
}

/// `[1,5, 2,5]` is four good values to YAML, but its spacing says that two were meant.
void refuse_decimal_commas(const Key& key, const std::vector<const YamlNode*>& parts) {
    std::optional<std::size_t> first;
    for (std::size_t i = 1; i < parts.size(); ++i) {
        if (ends_comma_number(parts, i)) {
            if (ends_comma_number(parts, i + 1)) {
                return;
            }
            first = first.value_or(i);
        } else if (parts[i]->follows_digit_and_comma()) {
            return;
        }
    }
    if (first && parts.size() > 2) {
        const YamlNode& whole = *parts[*first - 1];
        whole.fail(fmt::format("{}: {}", key.name, decimal_comma_hint(whole, *parts[*first])));
    }
}

std::string plain_word(std::string_view word) {
    std::string plain = lower_case(word);
    std::erase_if(plain, [](char c) { return c == '-' || c == '_' || c == ' '; });
    return plain;
}

}  // namespace

std::vector<const YamlNode*> parts_of(const Key& key, const YamlNode& node) {
    std::vector<const YamlNode*> parts;
    flatten(key, node, parts);
    return parts;
}

std::size_t count_values(const Reading& reading, const YamlNode& node) {
    std::size_t count = 0;
    for (const YamlNode* part : parts_of(reading.key, node)) {
        count += part->kind == Kind::map ? range_size(reading, *part) : 1;
    }
    return count;
}

void warn_at(const YamlNode& node, const std::string& cause, std::vector<std::string>& warnings) {
    if (warnings.size() < most_warnings) {
        std::string warning = node.where() + ": " + cause;
        if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) {
            warnings.push_back(std::move(warning));
        }
    }
}

void warn_if_unusual(const Key& key, double value, const YamlNode& node,
                     std::vector<std::string>& warnings) {
    if (value < key.usual_from || value > key.usual_to) {
        warn_at(node,
                fmt::format("{} = {} is unusually {}; check the unit and its letter case (m is "
                            "milli, M is mega)",
                            key.name, value_text(key, value),
                            value < key.usual_from ? "small" : "large"),
                warnings);
    }
}

std::vector<double> read_values(const Reading& reading, const YamlNode& node,
                                std::vector<std::string>& warnings) {
    const Key& key = reading.key;
    const std::vector<const YamlNode*> parts = parts_of(key, node);
    std::vector<double> values;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const YamlNode& part = *parts[i];
        const std::size_t first = values.size();
        if (part.kind == Kind::scalar) {
            values.push_back(read_scalar(reading, part));
        } else if (!append_range(reading, part, values)) {
            warn_at(part,
                    fmt::format("the steps of {} do not land on 'to', so its range stops at {}",
                                key.name, value_text(key, values.back())),
                    warnings);
        }
        if (reading.is_filter) {
            continue;
        }
        // Bounds are intervals and ranges are monotonic, so the ends speak for the rest.
        for (const double value : {values[first], values.back()}) {
            if (const std::optional<std::string> fault = fault_of(key, value)) {
                const std::size_t half = ends_comma_number(parts, i + 1) ? i + 1 : i;
                part.fail(
                    fmt::format("{}, but found {}{}", *fault, value_text(key, value),
                                ends_comma_number(parts, half)
                                    ? "; " + decimal_comma_hint(*parts[half - 1], *parts[half])
                                    : ""));
            }
            warn_if_unusual(key, value, part, warnings);
        }
    }
    refuse_decimal_commas(key, parts);
    return values;
}

std::size_t read_choice(const Key& key, const YamlNode& node) {
    const std::string word = plain_word(node.text);
    for (std::size_t i = 0; i < key.choices.size(); ++i) {
        if (word == plain_word(key.choices[i])) {
            return i;
        }
    }
    node.fail(fmt::format(
        "{} must be {}, but found {}{}", key.name, listed(key.choices, "or"), node.description(),
        node.text.find(',') != std::string::npos ? "; put a list in brackets"
                                                 : suggestion(node.text, key.choices)));
}

std::string value_text(const Key& key, double value) {
    if (std::isnan(value)) {
        return std::string(key.nan_word);
    }
    if (!key.choices.empty()) {
        return std::string(key.choices[static_cast<std::size_t>(value)]);
    }
    if (key.dimension == Dimension::none) {
        return fmt::format("{}", value);
    }
    const DisplayUnit unit = readable_unit(key.dimension, {&value, 1});
    return fmt::format("{} {}", rounded(value / unit.in_si), unit.name);
}

}  // namespace czsweep::planning

#include "plan/arguments.hpp"

#include <fmt/format.h>

#include "plan/encoding.hpp"
#include "plan/limits.hpp"
#include "plan/values.hpp"
#include "schema/run.hpp"
#include "support/text.hpp"

namespace czsweep {

using namespace planning;

namespace {

bool is_quote(char letter) {
    return letter == '"' || letter == '\'';
}

/// People leave out spaces on a command line, and YAML needs one after a colon. Quoted text stays.
std::string with_spaces_after_colons(std::string_view text) {
    std::string spaced;
    char quote = 0;
    char previous = ',';  // The last that is not a space.
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        spaced += letter;
        if (quote == '"' && letter == '\\') {
            spaced += text.substr(++i, 1);
        } else if (quote != 0) {
            quote = letter == quote ? '\0' : quote;
        } else if (letter == ':') {
            spaced += ' ';
        } else if (is_quote(letter) &&
                   std::string_view("[{,:'").find(previous) != std::string_view::npos) {
            quote = letter;  // After ', as '' stands for one within single quotes.
        }
        previous = letter == ' ' ? previous : letter;
    }
    return spaced;
}

/// The value of an argument, for which `where` stands in messages.
const YamlNode& parse_argument(Documents& documents, std::string_view text,
                               const std::string& where) {
    text = trimmed(text);
    const bool bracketed = text.starts_with('[') || text.starts_with('{');
    const std::size_t comma = text.find(',');
    const bool like_decimal = comma > 0 && comma == text.rfind(',') &&
                              text.find_first_not_of("+-0123456789") == comma &&
                              text.find_first_of("0123456789", comma) == comma + 1 &&
                              text.find_first_of("./") == std::string_view::npos;
    const bool quoted = text.size() > 1 && is_quote(text.front()) && text.back() == text.front();
    if (!bracketed && !quoted && (comma == std::string_view::npos || like_decimal)) {
        return documents.scalar({where, std::string(text), false});
    }
    const std::string yaml = with_spaces_after_colons(decode_text(text, where));
    const YamlNode& node = documents.parse({where, bracketed ? yaml : "[" + yaml + "]", false});
    return quoted && node.items.size() == 1 ? *node.items.front() : node;
}

std::string describe_key(KeyIndex index) {
    const Key& key = keys[index];
    std::string text = fmt::format("  {:<19}{}", key.name, key.help);
    if (!key.choices.empty()) {
        text += ": " + listed(key.choices, "or");
    }
    if (!key.defined_under.empty()) {
        text += fmt::format(": a name from the top-level key {}", key.defined_under);
    } else if (key.default_value && key.only_with.empty()) {
        text += fmt::format(" (default {})", value_text(key, *key.default_value));
    } else if (can_be_sought(index)) {
        text += ", or find";
    } else if (key.role == Role::ratio) {
        text += " (in place of beta)";
    } else if (index == key_index("stress_rate")) {
        text += " (in place of load)";
    } else if (!key.column.empty()) {
        text += fmt::format(" (or {})", key.column);
    } else if (key.role == Role::direct && key.law == Law::none) {
        text += " (required)";
    }
    return text + "\n";
}

}  // namespace

std::vector<Entry> read_assignments(Documents& documents, std::span<const std::string> assignments,
                                    const std::string& flag) {
    std::vector<Entry> entries;
    for (const std::string& text : assignments) {
        const std::string where = flag + in_quotes(text);
        const std::size_t equals = text.find('=');
        const YamlNode& key = documents.scalar({where, text.substr(0, equals), false});
        if (equals == std::string::npos || key.text.empty()) {
            key.fail(
                "expected KEY=VALUE, as in b=4; quote a value that holds a space, as in "
                "load='50 MPa'");
        }
        const std::string value = text.substr(equals + 1);
        entries.push_back({&key, key.text == "name" ? &documents.scalar({where, value, false})
                                                    : &parse_argument(documents, value, where)});
    }
    return entries;
}

std::vector<double> parse_values(const Key& key, std::string_view text, const std::string& where) {
    Documents documents;
    const YamlNode& node = parse_argument(documents, text, where);
    const Reading reading{key, true};
    if (count_values(reading, node) > limits::runs) {
        node.fail(
            fmt::format("more values than the limit of {} million", limits::runs / 1'000'000));
    }
    std::vector<std::string> warnings;
    return read_values(reading, node, warnings);
}

std::vector<std::string> parse_names(std::string_view text, const std::string& where) {
    Documents documents;
    std::vector<std::string> names;
    for (const YamlNode* name :
         parts_of({.name = "the condition"}, parse_argument(documents, text, where))) {
        names.push_back(name->text);
    }
    return names;
}

std::string describe_keys() {
    std::string normalised;
    std::string physical;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (!keys[i].is_implied) {
            (keys[i].role == Role::physical ? physical : normalised) += describe_key(i);
        }
    }
    return normalised +
           "\nIn physical units (load=50MPa), in place of delta_c, m, theta, creep_theta and "
           "t_ramp:\n" +
           physical;
}

}  // namespace czsweep

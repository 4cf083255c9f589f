#include "plan/arguments.hpp"

#include <fmt/core.h>

#include "plan/limits.hpp"
#include "plan/text.hpp"
#include "plan/values.hpp"

namespace czsweep {

using namespace planning;

namespace {

std::string describe_key(KeyIndex index) {
    const Key& key = keys[index];
    std::string text = fmt::format("  {:<19}{}", key.name, key.help);
    if (!key.choices.empty()) {
        text += ": " + listed(key.choices, "or");
    }
    if (key.default_value) {
        text += fmt::format(" (default {})", value_text(key, *key.default_value));
    } else if (key.role == Role::ratio) {
        text += " (in place of beta)";
    } else if (key.role == Role::direct) {
        text += " (required)";
    }
    return text + "\n";
}

}  // namespace

Assignment split_assignment(std::string_view text, const std::string& where) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || trimmed(text.substr(0, equals)).empty()) {
        throw InputError(where,
                         "expected KEY=VALUE, as in b=4; quote a value that holds a space, as in "
                         "load='50 MPa'");
    }
    return {std::string(trimmed(text.substr(0, equals))),
            std::string(trimmed(text.substr(equals + 1)))};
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

std::string describe_keys() {
    std::string normalised;
    std::string physical;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        (keys[i].role == Role::physical ? physical : normalised) += describe_key(i);
    }
    return normalised + "\nIn physical units (load=50MPa), in place of delta_c, m and theta:\n" +
           physical;
}

}  // namespace czsweep

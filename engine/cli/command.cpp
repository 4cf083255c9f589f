#include "cli/command.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep::cli {

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
    if (has(name) && list(name).back().empty()) {
        throw InputError(name, "is empty");
    }
    return has(name) ? list(name).back() : fallback;
}

std::optional<int> Arguments::integer(const std::string& name) const {
    return has(name) ? std::optional(std::stoi(text(name))) : std::nullopt;
}

std::optional<double> Arguments::number(const std::string& name) const {
    if (!has(name)) {
        return std::nullopt;
    }
    const std::string typed = text(name);
    double value = 0;
    const auto [end, error] = std::from_chars(typed.data(), typed.data() + typed.size(), value);
    if (error != std::errc() || end != typed.data() + typed.size() || !std::isfinite(value)) {
        throw InputError(name, "expected a number, not " + in_quotes(text(name)));
    }
    return value;
}

std::size_t Arguments::choice(const std::string& name,
                              std::span<const std::string_view> choices) const {
    return has(name) ? std::ranges::find(choices, text(name)) - choices.begin() : 0;
}

}  // namespace czsweep::cli

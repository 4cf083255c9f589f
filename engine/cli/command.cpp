#include "cli/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "plan/input_error.hpp"
#include "plan/text.hpp"

namespace czsweep::cli {
namespace {

template <class Number>
std::optional<Number> parsed(const std::string& text) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool whole_text = error == std::errc() && end == text.data() + text.size();
    return whole_text ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
    if (has(name) && list(name).back().empty()) {
        throw InputError(name, "is empty");
    }
    return has(name) ? list(name).back() : fallback;
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t least,
                                               std::int64_t most) const {
    if (!has(name)) {
        return std::nullopt;
    }
    const auto value = parsed<std::int64_t>(text(name));
    if (!value || *value < least || *value > most) {
        throw InputError(name, fmt::format("expected a whole number from {} to {}, not {}", least,
                                           most, in_quotes(text(name))));
    }
    return value;
}

std::optional<double> Arguments::number(const std::string& name) const {
    if (!has(name)) {
        return std::nullopt;
    }
    const auto value = parsed<double>(text(name));
    if (!value || !std::isfinite(*value)) {
        throw InputError(name, "expected a number, not " + in_quotes(text(name)));
    }
    return value;
}

std::size_t Arguments::choice(const std::string& name,
                              std::span<const std::string_view> choices) const {
    const std::string word = lower_case(text(name, std::string(choices.front())));
    const auto found = std::find(choices.begin(), choices.end(), word);
    if (found == choices.end()) {
        throw InputError(name,
                         "expected " + listed(choices, "or") + ", not " + in_quotes(text(name)));
    }
    return static_cast<std::size_t>(found - choices.begin());
}

std::string shell_quoted(std::string_view word) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) {
        return std::string(word);
    }
    return "'" + replaced(word, "'", R"('\'')") + "'";
}

}  // namespace czsweep::cli

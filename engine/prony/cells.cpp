#include "prony/cells.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "support/text.hpp"

namespace czsweep::prony {
namespace {

constexpr std::string_view digits = "0123456789";

std::size_t leading_digits(std::string_view text) {
    return std::min(text.find_first_not_of(digits), text.size());
}

/// Moves the digits at the front of `text` to `number`, and says how many they were.
std::size_t take_digits(std::string_view& text, std::string& number) {
    const std::size_t count = leading_digits(text);
    number += text.substr(0, count);
    text.remove_prefix(count);
    return count;
}

void take_sign(std::string_view& text, std::string& number) {
    number += text.starts_with('-') ? "-" : "";
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool take_thousands_mark(std::string_view& text, char decimal_mark) {
    for (const std::string_view mark :
         {decimal_mark == '.' ? "," : ".", " ", "'", "\u2019", "\u00a0", "\u2009", "\u202f"}) {
        if (text.starts_with(mark) && leading_digits(text.substr(mark.size())) == 3) {
            text.remove_prefix(mark.size());
            return true;
        }
    }
    return false;
}

void take_exponent(std::string_view& text, std::string& number) {
    for (const std::string_view mark : {"e", "E", "d", "D", "\u00d710^", "x10^", "*10^"}) {
        if (text.starts_with(mark)) {
            std::string_view rest = text.substr(mark.size());
            std::string exponent = "e";
            take_sign(rest, exponent);
            if (take_digits(rest, exponent) > 0) {
                number += exponent;
                text = rest;
            }
            return;
        }
    }
}

/// Whether the text can be a unit, and is not the rest of a mistyped number.
bool may_be_unit(std::string_view text) {
    return text.empty() || (text.find_first_of(",;.:|+-") == std::string_view::npos &&
                            text.front() != '/' && leading_digits(text) == 0);
}

}  // namespace

std::vector<Line> lines_of(std::string_view text) {
    std::vector<Line> lines;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        if (!trimmed(line).empty()) {
            lines.push_back({number, line});
        }
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return lines;
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
    std::vector<std::string> cells(1);
    bool is_quoted = false;
    for (const char letter : line) {
        if (letter == '"') {
            is_quoted = !is_quoted;
        } else if (!is_quoted && (letter == separator || (separator == ' ' && letter == '\t'))) {
            cells.emplace_back();
        } else {
            cells.back() += letter;
        }
    }
    for (std::string& cell : cells) {
        cell = std::string(trimmed(cell));
    }
    if (separator == ' ') {
        std::erase(cells, "");
    }
    return cells;
}

std::optional<Quantity> quantity_in(std::string_view cell, char decimal_mark) {
    const std::string with_ascii_minus = replaced(replaced(cell, "\u2212", "-"), "\u2013", "-");
    std::string_view text = trimmed(with_ascii_minus);
    std::string number;
    take_sign(text, number);
    const bool starts_with_zero = text.starts_with('0');
    const std::size_t whole_digits = take_digits(text, number);
    if (!starts_with_zero && whole_digits >= 1 && whole_digits <= 3) {
        while (take_thousands_mark(text, decimal_mark)) {
            take_digits(text, number);
        }
    }
    if (text.starts_with(decimal_mark)) {
        text.remove_prefix(1);
        number += '.';
        take_digits(text, number);
    }
    take_exponent(text, number);

    Quantity quantity{.unit = std::string(trimmed(text))};
    const auto parsed =
        std::from_chars(number.data(), number.data() + number.size(), quantity.value);
    if (parsed.ec != std::errc{} || !may_be_unit(quantity.unit)) {
        return std::nullopt;
    }
    return quantity;
}

}  // namespace czsweep::prony

#include "plan/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

#include "plan/commas.hpp"
#include "plan/limits.hpp"
#include "plan/rounding.hpp"
#include "plan/units.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

/// Not reduced. The denominator is positive.
struct Fraction {
    Integer numerator = 0;
    Integer denominator = 1;
};

Fraction operator*(const Fraction& x, const Fraction& y) {
    return {x.numerator * y.numerator, x.denominator * y.denominator};
}

Fraction operator/(const Fraction& x, const Fraction& y) {
    return {x.numerator * y.denominator * y.numerator.sign(), x.denominator * abs(y.numerator)};
}

Fraction operator-(const Fraction& x, const Fraction& y) {
    return {x.numerator * y.denominator - y.numerator * x.denominator,
            x.denominator * y.denominator};
}

/// Correctly rounded, as `from_chars` is.
double to_double(const Fraction& x) {
    if (x.numerator == 0) {
        return 0;
    }
    Integer top = abs(x.numerator);
    Integer bottom = x.denominator;
    if (msb(top) < 53 && msb(bottom) < 53) {
        return x.numerator.convert_to<double>() / bottom.convert_to<double>();
    }
    // A quotient of 62 or 63 bits, whose last bit records any remainder, rounds as the exact one.
    const int shift = 62 + static_cast<int>(msb(bottom)) - static_cast<int>(msb(top));
    (shift > 0 ? top : bottom) <<= std::abs(shift);
    Integer quotient;
    Integer remainder;
    divide_qr(top, bottom, quotient, remainder);
    const std::uint64_t bits = quotient.convert_to<std::uint64_t>() | (remainder == 0 ? 0U : 1U);
    return x.numerator.sign() * std::ldexp(static_cast<double>(bits), -shift);
}

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/// Takes a decimal off the front of the text, if it starts with one that a double can hold.
std::optional<Fraction> take_decimal(std::string_view& text, const YamlNode& node) {
    const bool negative = text.starts_with('-');
    const std::string_view rest = text.substr(negative || text.starts_with('+') ? 1 : 0);
    if (rest.empty() || !(is_digit(rest.front()) || rest.front() == '.')) {
        return std::nullopt;
    }
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error == std::errc::invalid_argument) {
        return std::nullopt;
    }
    if (error != std::errc{}) {
        node.fail(in_quotes(node.text) + " is too large or too small for double precision");
    }
    const std::string_view written(rest.data(), end);
    text = trimmed(rest.substr(written.size()));
    if (value == 0) {
        return Fraction{};
    }

    const std::size_t e = std::min(written.find_first_of("eE"), written.size());
    int exponent = 0;
    if (e < written.size()) {
        std::from_chars(&written[e + (written[e + 1] == '+' ? 2 : 1)], end, exponent);
    }
    Fraction exact;
    bool after_point = false;
    for (const char c : written.substr(0, e)) {
        if (c == '.') {
            after_point = true;
        } else {
            exact.numerator = exact.numerator * 10 + (c - '0');
            exponent -= after_point ? 1 : 0;
        }
    }
    (exponent > 0 ? exact.numerator : exact.denominator) *=
        pow(Integer(10), static_cast<unsigned>(std::abs(exponent)));
    exact.numerator *= negative ? -1 : 1;
    return exact;
}

bool is_infinity(std::string_view text) {
    const std::string word = lower_case(text.substr(text.starts_with('+') ? 1 : 0));
    return word == "inf" || word == ".inf" || word == "infinity" || word == "∞";
}

[[noreturn]] void fail_as_not_a_number(const Key& key, const YamlNode& node) {
    std::string hint = suggestion(node.text, {&key.nan_word, key.nan_word.empty() ? 0U : 1U});
    for (std::size_t i = 1; i + 1 < node.text.size(); ++i) {
        if (is_digit(node.text[i - 1]) &&
            (node.text[i] == ':' || node.text.compare(i, 2, "..") == 0)) {
            hint = "; write a range as {from: A, to: B, step: C}";
            break;
        }
        if (is_digit(node.text[i - 1]) && node.text[i] == ',' && key.dimension != Dimension::none) {
            hint = "; " + comma_advice(node.text, i) +
                   "; put a list in brackets, where each number needs its own unit, as in [20 MPa, "
                   "25 MPa]";
            break;
        }
        if (is_digit(node.text[i - 1]) && node.text[i] == ',') {
            hint = is_digit(node.text[i + 1]) ? "; " + comma_advice(node.text, i) +
                                                    "; put a list in brackets, as in [0.5, 1.5]"
                                              : "; put a list in brackets, as in [1, 2]";
            break;
        }
        if (is_digit(node.text[i - 1]) && node.text[i] == ' ' && is_digit(node.text[i + 1])) {
            hint = "; write a number without spaces, and a list with commas, as in [1, 2]";
        }
    }
    node.fail(fmt::format("{} must be a number{}{}{}, but found {}{}", key.name,
                          key.dimension == Dimension::none ? "" : " with a unit",
                          key.nan_word.empty() ? "" : " or ", key.nan_word, node.description(),
                          hint));
}

Fraction read_exact(const Reading& reading, const YamlNode& node) {
    const Key& key = reading.key;
    if (node.text.size() > limits::value_bytes) {
        node.fail(fmt::format("{}: this value is longer than the limit of {} characters", key.name,
                              limits::value_bytes));
    }
    const std::string typed = replaced(node.text, "−", "-");
    std::string_view rest = typed;
    std::optional<Fraction> value = take_decimal(rest, node);
    if (value && rest.starts_with('/')) {
        rest = trimmed(rest.substr(1));
        const std::optional<Fraction> divisor = take_decimal(rest, node);
        if (divisor && divisor->numerator == 0) {
            node.fail(fmt::format("{}: {} divides by zero", key.name, in_quotes(node.text)));
        }
        value = divisor ? std::optional(*value / *divisor) : std::nullopt;
    }
    if (!value || (!rest.empty() && rest.front() >= '!' && rest.front() <= '@')) {
        fail_as_not_a_number(key, node);  // Digits and punctuation cannot start a unit.
    }
    if (key.dimension == Dimension::none && !rest.empty()) {
        node.fail(fmt::format("{} must be a number without a unit, but found {}", key.name,
                              node.description()));
    }
    const bool needs_no_unit =
        reading.is_filter || (key.default_value == 0 && value->numerator == 0);
    if (key.dimension != Dimension::none && !(rest.empty() && needs_no_unit)) {
        // 15 digits give back the decimal that defines the unit, such as 0.0254.
        const std::string size = fmt::format("{:.14e}", unit_in_si(key, rest, node));
        std::string_view digits = size;
        value = *value * take_decimal(digits, node).value();
    }
    if (value->numerator != 0 && !std::isnormal(to_double(*value))) {
        node.fail(in_quotes(node.text) + " is too large or too small for double precision");
    }
    return *value;
}

struct Range {
    Fraction from{};
    Fraction to{};
    Fraction step{};  ///< Signed. Unused if the range is logarithmic.
    std::size_t size = 0;
    bool logarithmic = false;
};

constexpr std::array<std::string_view, 5> range_keys = {"from", "to", "step", "count", "spacing"};
constexpr std::string_view range_forms =
    "a range is {from: A, to: B, step: C} or {from: A, to: B, count: N, spacing: linear or log}";

/// The values of `range_keys`, null where one is absent.
std::array<const YamlNode*, range_keys.size()> range_parts(const YamlNode& map) {
    std::array<const YamlNode*, range_keys.size()> parts{};
    for (const Entry& entry : map.entries) {
        const std::string& name = entry.key->text;
        const auto* found = std::find(range_keys.begin(), range_keys.end(), name);
        if (entry.key->follows_digit_and_comma()) {
            entry.key->fail("this looks like a comma inside a number; " +
                            comma_advice(entry.key->source->text, entry.key->offset - 1));
        }
        if (found == range_keys.end()) {
            const std::string hint = name.find(':') != std::string::npos
                                         ? "; put a space after the colon"
                                         : suggestion(name, range_keys);
            entry.key->fail(fmt::format("unknown key {} in a range{}", in_quotes(name),
                                        hint.empty() ? fmt::format("; {}", range_forms) : hint));
        }
        parts.at(static_cast<std::size_t>(found - range_keys.begin())) = entry.value;
    }
    return parts;
}

bool is_logarithmic(const YamlNode& spacing) {
    const std::string word = lower_case(spacing.text);
    if (word != "linear" && word != "log") {
        spacing.fail("spacing must be linear or log, but found " + spacing.description());
    }
    return word == "log";
}

std::size_t checked_size(const Integer& size, const Key& key, const YamlNode& node) {
    if (size > limits::runs) {
        node.fail(fmt::format("this range of {} has more values than the limit of {} million runs",
                              key.name, limits::runs / 1'000'000));
    }
    return size.convert_to<std::size_t>();
}

Range read_range(const Reading& reading, const YamlNode& map) {
    const auto [from, to, step, count, spacing] = range_parts(map);
    const std::string_view name = reading.key.name;
    if (from == nullptr || to == nullptr || (step == nullptr) == (count == nullptr)) {
        map.fail(fmt::format("the range of {} {}; {}", name,
                             from == nullptr   ? "lacks 'from'"
                             : to == nullptr   ? "lacks 'to'"
                             : step == nullptr ? "lacks 'step' or 'count'"
                                               : "has both 'step' and 'count'",
                             range_forms));
    }
    for (const YamlNode* part : {from, to, step}) {
        if (part != nullptr && (is_infinity(part->text) ||
                                (!part->text.empty() && part->text == reading.key.nan_word))) {
            part->fail(fmt::format("a range of {} takes finite numbers; put {} beside it in a list",
                                   name, part->description()));
        }
    }
    Range range{.from = read_exact(reading, *from),
                .to = read_exact(reading, *to),
                .logarithmic = spacing != nullptr && is_logarithmic(*spacing)};
    const Fraction span = range.to - range.from;

    if (step != nullptr) {
        if (range.logarithmic) {
            step->fail("a range with spacing: log takes a count, not a step");
        }
        range.step = read_exact(reading, *step);
        if (range.step.numerator == 0) {
            step->fail(fmt::format("the step of {} must not be zero", name));
        }
        if (range.step.numerator < 0 && span.numerator > 0) {
            step->fail(fmt::format("the step of {} is negative, but its range rises", name));
        }
        range.step.numerator = abs(range.step.numerator) * (span.numerator < 0 ? -1 : 1);
        const Fraction steps = span / range.step;
        range.size = checked_size(steps.numerator / steps.denominator + 1, reading.key, *step);
        return range;
    }

    const Fraction size = read_exact({Key{.name = "count"}}, *count);
    const int fewest = span.numerator == 0 ? 1 : 2;
    if (size.numerator % size.denominator != 0 || size.numerator < size.denominator * fewest) {
        count->fail(fmt::format(
            "count must be a whole number, at least {} to include both ends, but found {}", fewest,
            count->description()));
    }
    range.size = checked_size(size.numerator / size.denominator, reading.key, *count);
    range.step = span / Fraction{std::max<std::size_t>(range.size - 1, 1)};
    if (range.logarithmic && (range.from.numerator <= 0 || range.to.numerator <= 0)) {
        map.fail(fmt::format("a log range of {} needs both ends above 0", name));
    }
    return range;
}

void append_logarithmic(const Range& range, std::vector<double>& values) {
    const double from = to_double(range.from);
    const double to = to_double(range.to);
    // The same arithmetic for a falling range as for the rising one, so that they share points.
    const long double low = std::min(from, to);
    const long double ratio = std::max(from, to) / low;
    const std::size_t last = range.size - 1;
    values.push_back(from);
    for (std::size_t i = 1; i < last; ++i) {
        const auto power =
            static_cast<long double>(from < to ? i : last - i) / static_cast<long double>(last);
        values.push_back(tidied(static_cast<double>(low * std::pow(ratio, power))));
    }
    if (last > 0) {
        values.push_back(to);
    }
}

}  // namespace

double read_number(const Reading& reading, const YamlNode& scalar) {
    return is_infinity(scalar.text) ? std::numeric_limits<double>::infinity()
                                    : to_double(read_exact(reading, scalar));
}

std::size_t range_size(const Reading& reading, const YamlNode& map) {
    return read_range(reading, map).size;
}

bool append_range(const Reading& reading, const YamlNode& map, std::vector<double>& values) {
    const Range range = read_range(reading, map);
    if (range.logarithmic) {
        append_logarithmic(range, values);
        return true;
    }
    Fraction value = range.from * Fraction{range.step.denominator, range.step.denominator};
    const Integer increment = range.step.numerator * range.from.denominator;
    for (std::size_t i = 0; i < range.size; ++i, value.numerator += increment) {
        values.push_back(to_double(value));
    }
    return values.back() == to_double(range.to);
}

}  // namespace czsweep::planning

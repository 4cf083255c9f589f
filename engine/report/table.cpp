#include "report/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace czsweep {
namespace {

/// Down to the last digit whose unit is no smaller than the error, with any zeros up to there.
std::string supported_digits(double value, double relative_error) {
    constexpr double most_digits = 10;
    const double size = std::abs(value);
    constexpr double slack = 1e-9;  // An error of just 1e-4 supports that digit.
    const double places =
        std::floor(std::log10(size)) - std::ceil(std::log10(size * relative_error) - slack);
    const int decimals = static_cast<int>(std::clamp(places, 0.0, most_digits - 1));
    const std::string scientific = fmt::format("{:.{}e}", value, decimals);
    const int power = std::stoi(scientific.substr(scientific.find('e') + 1));
    return power < -4 || power > decimals ? scientific
                                          : fmt::format("{:.{}f}", value, decimals - power);
}

}  // namespace

std::vector<Field>::const_iterator find_field(const Table& table, std::string_view name) {
    return std::ranges::find(table.fields, name,
                             [](const Field& field) { return field.column.name; });
}

std::string cell_text(const Field& field, std::size_t row, Format format) {
    if (field.text) {
        return printable(field.text(row));
    }
    const double value = field.number(row);
    if (std::isnan(value)) {
        return std::string(field.column.nan_word);
    }
    if (field.names != nullptr) {
        return printable(field.names->label(value));
    }
    if (!field.column.choices.empty()) {
        return std::string(field.column.choices[static_cast<std::size_t>(value)]);
    }
    if (!is_for_people(format) || field.column.whole) {
        return fmt::format("{}", value);
    }
    const double shown = value / field.unit.in_si;
    // A parameter that was typed as a decimal keeps its digits, so that neighbours look different.
    if (find_key(field.column.name)) {
        if (std::string typed = fmt::format("{:.9g}", shown);
            typed == fmt::format("{:.15g}", shown)) {
            return typed;
        }
    }
    const double error = field.error ? field.error(row) : not_applicable;
    return error > 0 && std::isnormal(shown) ? supported_digits(shown, error)
                                             : fmt::format("{:.{}g}", shown, field.digits);
}

std::string cell_with_unit(const Field& field, std::size_t row, Format format) {
    const std::string text = cell_text(field, row, format);
    const bool bare = text.empty() || field.unit.name.empty() || !is_for_people(format);
    return bare ? text : fmt::format("{} {}", text, field.unit.name);
}

std::string in_parentheses(const std::string& marks) {
    return marks.empty() ? "" : fmt::format("({})", marks);
}

void choose_readable_units(Table& table) {
    for (Field& field : table.fields) {
        if (!field.column.physical || !field.unit.name.empty()) {
            continue;
        }
        // The odd stride keeps the sample from falling in step with an axis of two values.
        std::vector<double> sample;
        for (std::size_t row = 0; row < table.rows; row += (table.rows / 1000) | 1U) {
            sample.push_back(field.number(row));
        }
        field.unit = readable_unit(field.column.dimension, sample);
    }
}

std::string heading(const Field& field) {
    std::string_view name = field.column.name;
    if (field.unit.name.empty()) {
        return std::string(name);
    }
    if (const auto suffix = fmt::format("_{}", si_unit(field.column.dimension));
        name.ends_with(suffix)) {
        name.remove_suffix(suffix.size());
    }
    return fmt::format("{} [{}]", name, field.unit.name);
}

}  // namespace czsweep

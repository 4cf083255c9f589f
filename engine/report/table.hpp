/// A table, and the text of its headings and cells.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "schema/columns.hpp"

namespace czsweep {

/// A column of a table. It reads its cells on demand, so a table of any length takes no memory.
struct Field {
    Column column;
    std::function<double(std::size_t row)> number{};
    std::function<std::string(std::size_t row)> text{};  ///< In place of `number`.
    /// Significant digits in the formats for people.
    int digits = 6;
    DisplayUnit unit{};  ///< In the formats for people. Printing chooses it, if it has no name.
    /// The estimated relative error of `number`. Where it is not NaN, it decides the digits.
    std::function<double(std::size_t row)> error{};
    std::string case_label{};  ///< In a pivoted table, the key's value, such as "beta=2".
    /// The letters of the footnotes to a cell, such as "a,b", in the formats for people.
    std::function<std::string(std::size_t row)> marks{};
    /// For a column of codes, the definitions whose names stand for them.
    const Definitions* names = nullptr;
    bool case_is_word = false;  ///< `case_label` is a choice or a name, and not KEY=VALUE.
};

struct Footnote {
    char mark;
    std::string_view text;
};

struct Table {
    std::vector<Field> fields;
    std::size_t rows = 0;
    /// Printed below the table, in the formats for people.
    std::vector<std::string> notes{};
    std::vector<Footnote> footnotes{};  ///< Unlike the notes, LaTeX typesets these.
};

enum class Format : std::int8_t { text, csv, json, markdown, latex };

inline constexpr std::array<std::string_view, 5> format_names = {"text", "csv", "json", "markdown",
                                                                 "latex"};

/// Such formats round their numbers. The others print the shortest text that reads back exactly.
[[nodiscard]] constexpr bool is_for_people(Format format) {
    return format != Format::csv && format != Format::json;
}

/// Such cells may hold any character, so each format has to escape them.
[[nodiscard]] inline bool holds_free_text(const Field& field) {
    return field.text || field.names != nullptr;
}

[[nodiscard]] inline bool holds_words(const Field& field) {
    return holds_free_text(field) || !field.column.choices.empty();
}

[[nodiscard]] inline bool is_pivoted(const Table& table) {
    return !table.fields.empty() && !table.fields.back().case_label.empty();
}

/// The first field of that name, or `table.fields.end()`.
[[nodiscard]] std::vector<Field>::const_iterator find_field(const Table& table,
                                                            std::string_view name);

/// A cell's text, safe for a terminal but not yet escaped for a format. Empty where the column does
/// not apply.
[[nodiscard]] std::string cell_text(const Field& field, std::size_t row, Format format);

/// The same, followed by its unit in the formats for people: "50 MPa".
[[nodiscard]] std::string cell_with_unit(const Field& field, std::size_t row, Format format);

/// "(a,b)" for the marks "a,b", and nothing for none.
[[nodiscard]] std::string in_parentheses(const std::string& marks);

/// Picks a unit for each physical field that has none yet. Only the formats for people use it.
void choose_readable_units(Table& table);

/// The field's title for people: "load [MPa]", or "delay_time [h]" for `delay_time_s`.
[[nodiscard]] std::string heading(const Field& field);

}  // namespace czsweep

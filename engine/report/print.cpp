#include "report/print.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "report/latex.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// "rupture_time", or "rupture_time[beta=2]" in a pivoted table.
std::string name_for_programs(const Field& field) {
    const std::string name = printable(field.column.name);
    return field.case_label.empty() ? name : fmt::format("{}[{}]", name, field.case_label);
}

/// Puts `mark` before each of the special characters.
std::string escaped(std::string_view text, std::string_view special, char mark) {
    std::string result;
    for (const char letter : text) {
        if (special.find(letter) != std::string_view::npos) {
            result += mark;
        }
        result += letter;
    }
    return result;
}

std::string csv_text(std::string text) {
    // A spreadsheet would take such a cell for a formula.
    if (const auto first = text.find_first_not_of(' ');
        first != std::string::npos && std::string_view("=+-@").find(text[first]) != text.npos) {
        text.insert(0, "'");
    }
    const bool plain = text.find_first_of(",;\"") == std::string::npos;
    return plain ? text : '"' + escaped(text, "\"", '"') + '"';
}

std::string json_text(std::string_view text) {
    return '"' + escaped(text, "\"\\", '\\') + '"';
}

std::string markdown_text(std::string_view text) {
    return escaped(text, "\\|`*_[]<>&~$!", '\\');
}

/// In characters, for UTF-8.
std::size_t width_of(std::string_view text) {
    return static_cast<std::size_t>(
        std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

/// Writes one line, with `cell` giving the text for each field.
template <class Cell>
void print_line(std::ostream& out, const Table& table, std::string_view separator, Cell cell) {
    std::string line;
    for (std::size_t i = 0; i < table.fields.size(); ++i) {
        line.append(i == 0 ? "" : separator).append(cell(i, table.fields[i]));
    }
    out << line.erase(line.find_last_not_of(' ') + 1);
}

void print_csv(std::ostream& out, const Table& table) {
    print_line(out, table, ",",
               [](std::size_t, const Field& field) { return csv_text(name_for_programs(field)); });
    for (std::size_t row = 0; row < table.rows && out; ++row) {
        print_line(out << '\n', table, ",", [row](std::size_t, const Field& field) {
            std::string text = cell_text(field, row, Format::csv);
            return holds_free_text(field) ? csv_text(std::move(text)) : text;
        });
    }
    out << '\n';
}

// JSON has no infinity, so it is the string "inf", as "auto" is a string.
void print_json(std::ostream& out, const Table& table) {
    std::vector<std::string> labels;
    labels.reserve(table.fields.size());
    for (const Field& field : table.fields) {
        labels.push_back(json_text(name_for_programs(field)) + ": ");
    }
    out << '[';
    for (std::size_t row = 0; row < table.rows && out; ++row) {
        out << (row == 0 ? "\n  {" : ",\n  {");
        print_line(out, table, ", ", [&](std::size_t i, const Field& field) {
            const std::string text = cell_text(field, row, Format::json);
            if (text.empty()) {
                return labels[i] + "null";
            }
            const bool number = !holds_words(field) && std::isfinite(field.number(row));
            return labels[i] + (number ? text : json_text(text));
        });
        out << '}';
    }
    out << "\n]\n";
}

/// Gives a field's marks one width in every row, so that its numbers stay aligned.
std::function<std::string(std::size_t)> padded_marks(const Field& field, std::size_t rows) {
    std::size_t width = 0;
    for (std::size_t row = 0; row < rows; ++row) {
        width = std::max(width, in_parentheses(field.marks(row)).size());
    }
    return [marks = field.marks, width](std::size_t row) {
        return width == 0 ? "" : fmt::format(" {:<{}}", in_parentheses(marks(row)), width);
    };
}

void print_notes(std::ostream& out, const Table& table, Format format) {
    for (const Footnote& footnote : table.footnotes) {
        // Markdown would join lines that have no blank one between them.
        const bool new_paragraph =
            format == Format::markdown || &footnote == table.footnotes.data();
        out << fmt::format("{}({}) {}\n", new_paragraph ? "\n" : "", footnote.mark, footnote.text);
    }
    for (const std::string& note : table.notes) {
        out << '\n' << note << '\n';
    }
}

/// Text and Markdown: words to the left of their column, numbers to the right.
void print_aligned(std::ostream& out, Table table, Format format) {
    choose_readable_units(table);
    const bool markdown = format == Format::markdown;
    for (Field& field : table.fields) {
        if (field.marks) {
            field.marks = padded_marks(field, table.rows);
        }
    }
    const auto cell = [&](const Field& field, std::size_t row) {
        const std::string text = cell_text(field, row, format);
        return (markdown && holds_free_text(field) ? markdown_text(text) : text) +
               (field.marks ? field.marks(row) : "");
    };
    // Markdown has one line for headings. Text puts a pivoted key's values on a second.
    const auto title = [markdown](const Field& field) {
        const bool joined = markdown && !field.case_label.empty();
        const std::string label =
            field.case_is_word ? markdown_text(field.case_label) : field.case_label;
        return heading(field) + (joined ? ", " + label : "");
    };
    std::vector<std::size_t> widths;
    for (const Field& field : table.fields) {
        std::size_t width =
            std::max(width_of(title(field)), markdown ? 3 : width_of(field.case_label));
        for (std::size_t row = 0; row < table.rows; ++row) {
            width = std::max(width, width_of(cell(field, row)));
        }
        widths.push_back(width);
    }
    const auto print_row = [&](const auto& text_of) {
        out << (markdown ? "| " : "");
        print_line(out, table, markdown ? " | " : "  ", [&](std::size_t i, const Field& field) {
            const std::string text = text_of(i, field);
            const std::string padding(widths[i] - width_of(text), ' ');
            const bool closes = markdown && i + 1 == widths.size();
            return (holds_words(field) ? text + padding : padding + text) + (closes ? " |" : "");
        });
        out << '\n';
    };

    print_row([&](std::size_t, const Field& field) { return title(field); });
    if (markdown) {
        print_row([&](std::size_t i, const Field& field) {
            return std::string(widths[i] - 1, '-') + (holds_words(field) ? '-' : ':');
        });
    } else if (is_pivoted(table)) {
        print_row([](std::size_t, const Field& field) { return field.case_label; });
    }
    for (std::size_t row = 0; row < table.rows && out; ++row) {
        print_row([&](std::size_t, const Field& field) { return cell(field, row); });
    }
    print_notes(out, table, format);
}

}  // namespace

void print(std::ostream& out, const Table& table, Format format) {
    switch (format) {
        case Format::csv:
            return print_csv(out, table);
        case Format::json:
            return print_json(out, table);
        case Format::text:
        case Format::markdown:
            return print_aligned(out, table, format);
        case Format::latex:
            return print_latex(out, table);
    }
}

void print_as_list(std::ostream& out, Table table) {
    choose_readable_units(table);
    std::size_t width = 0;
    for (const Field& field : table.fields) {
        width = std::max(width, heading(field).size());
    }
    for (const Field& field : table.fields) {
        if (const std::string text = cell_text(field, 0, Format::text); !text.empty()) {
            out << fmt::format("{:<{}}  {}\n", heading(field), width, text);
        }
    }
}

}  // namespace czsweep

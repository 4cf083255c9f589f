#include "report/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>

namespace czsweep {
namespace {

std::string latex_text(std::string_view text) {
    constexpr std::array<std::pair<char, std::string_view>, 6> commands = {{
        {'\\', "textbackslash"},
        {'~', "textasciitilde"},
        {'^', "textasciicircum"},
        {'<', "textless"},
        {'>', "textgreater"},
        {'|', "textbar"},
    }};
    std::string result;
    for (const char letter : text) {
        const auto* const command =
            std::ranges::find(commands, letter, &decltype(commands)::value_type::first);
        if (command != commands.end()) {
            result += fmt::format("\\{}{{}}", command->second);
        } else if (std::string_view("#$%&_{}").find(letter) != text.npos) {
            result += fmt::format("\\{}", letter);
        } else if (letter == '[' || letter == '*') {  // The end of the last row would take it.
            result += fmt::format("{{{}}}", letter);
        } else {
            result += letter;
        }
    }
    return result;
}

std::string latex_name(std::string_view name) {
    const std::string_view symbol = label_of(name).symbol;
    return symbol.empty() ? latex_text(name) : fmt::format("${}$", symbol);
}

std::string latex_unit(std::string_view unit) {
    return unit == "um" ? R"($\mu$m)" : std::string(unit);
}

/// A printed number in TeX's notation. Anything else is text.
std::string latex_value(std::string_view text) {
    if (text == "inf") {
        return R"($\infty$)";
    }
    if (text.empty() || text.find_first_not_of("0123456789.e+-") != text.npos) {
        return latex_text(text);
    }
    const std::size_t mark = text.find('e');
    if (mark == text.npos) {
        return text.starts_with('-') ? fmt::format("${}$", text) : std::string(text);
    }
    return fmt::format(R"(${} \times 10^{{{}}}$)", text.substr(0, mark),
                       std::stoi(std::string(text.substr(mark + 1))));
}

/// A parameter such as 2/3 stays a fraction.
std::string latex_number(const Field& field, std::size_t row) {
    const double value = field.number(row);
    const auto counts = [value](double parts) {
        return std::round(value * parts) / parts == value;
    };
    if (find_key(field.column.name) && !field.column.physical && counts(6) && !counts(2)) {
        const double parts = counts(3) ? 3 : 6;
        return fmt::format("{}/{}", std::round(value * parts), parts);
    }
    return latex_value(cell_text(field, row, Format::latex));
}

std::string latex_cell(const Field& field, std::size_t row) {
    const std::string text = holds_words(field) ? latex_text(cell_text(field, row, Format::latex))
                                                : latex_number(field, row);
    const std::string marks = field.marks ? in_parentheses(field.marks(row)) : "";
    return marks.empty() ? text : fmt::format(R"({}\textsuperscript{{{}}})", text, marks);
}

std::string latex_heading(const Field& field) {
    const std::string_view unit = field.unit.name.empty() && field.column.physical
                                      ? si_unit(field.column.dimension)
                                      : field.unit.name;
    const std::string name = latex_name(field.column.name);
    return unit.empty() || unit == "1" ? name : fmt::format("{} ({})", name, latex_unit(unit));
}

/// From "elastic", "beta=2" or "load=50 MPa".
std::string latex_case(const Field& field) {
    const std::string_view label = field.case_label;
    if (field.case_is_word) {
        return latex_text(label);
    }
    const std::size_t equals = label.find('=');
    const std::string_view value = label.substr(equals + 1);
    const std::size_t space = value.find(' ');
    return fmt::format("{} = {}{}", latex_name(label.substr(0, equals)),
                       latex_value(value.substr(0, space)),
                       space == value.npos ? "" : "~" + latex_unit(value.substr(space + 1)));
}

template <class Cell>
void print_row(std::ostream& out, const Table& table, Cell cell) {
    for (const Field& field : table.fields) {
        out << (&field == table.fields.data() ? "  " : " & ") << cell(field);
    }
    out << " \\\\\n";
}

/// The upper heading of a pivoted table: each result, over the columns that it is spread across.
void print_spans(std::ostream& out, const std::vector<Field>& fields) {
    std::string rules;
    for (std::size_t first = 0, end = 1; first < fields.size(); first = end++) {
        out << (first == 0 ? "  " : " & ");
        if (fields[first].case_label.empty()) {
            continue;
        }
        while (end < fields.size() && fields[end].column.name == fields[first].column.name) {
            ++end;
        }
        out << fmt::format(R"(\multicolumn{{{}}}{{c}}{{{}}})", end - first,
                           latex_heading(fields[first]));
        rules += fmt::format(R"( \cmidrule(lr){{{}-{}}})", first + 1, end);
    }
    out << " \\\\\n " << rules << '\n';
}

}  // namespace

void print_latex(std::ostream& out, Table table) {
    choose_readable_units(table);
    out << "% Needs \\usepackage{booktabs}.\n\\begin{tabular}{";
    for (const Field& field : table.fields) {
        out << (holds_words(field) ? 'l' : 'r');
    }
    out << "}\n  \\toprule\n";
    if (is_pivoted(table)) {
        print_spans(out, table.fields);
    }
    print_row(out, table, [](const Field& field) {
        return field.case_label.empty() ? latex_heading(field) : latex_case(field);
    });
    out << "  \\midrule\n";
    for (std::size_t row = 0; row < table.rows && out; ++row) {
        print_row(out, table, [row](const Field& field) { return latex_cell(field, row); });
    }
    out << "  \\bottomrule\n";
    for (const Footnote& footnote : table.footnotes) {
        out << fmt::format(R"(  \multicolumn{{{}}}{{l}}{{\footnotesize ({}) {}}} \\)",
                           table.fields.size(), footnote.mark, latex_text(footnote.text))
            << '\n';
    }
    out << "\\end{tabular}\n";
    for (const std::string& note : table.notes) {
        out << "% " << note << '\n';
    }
}

}  // namespace czsweep

#include "prony/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace czsweep::prony {
namespace {

bool starts_with_spreadsheet_error(std::string_view text) {
    constexpr std::array errors = {"#N/A", "#NUM!", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?"};
    return std::any_of(errors.begin(), errors.end(),
                       [&](const char* error) { return text.starts_with(error); });
}

Row row_of(const Line& line, char separator) {
    Row row{line.number, line.text, false, {}};
    // A spreadsheet quotes a comment that holds its separator.
    const std::string_view start = trimmed(line.text).substr(line.text.starts_with("\"#") ? 1 : 0);
    const std::size_t marks = std::min(start.find_first_not_of("#%!/*"), start.size());
    const bool heads_row_numbers =
        separator != ' ' && start.starts_with(std::string{'#', separator});
    if (marks > 0 && !heads_row_numbers && !starts_with_spreadsheet_error(start)) {
        row.is_comment = true;
        row.text = start.substr(marks);
    }
    const bool is_quoted_comment = row.is_comment && line.text.starts_with('"');
    for (std::string& cell :
         cells_of((is_quoted_comment ? "\"" : "") + std::string(row.text), separator)) {
        if (separator == ' ' && cell.starts_with('#') && !row.cells.empty()) {
            break;
        }
        // In "tau_i [s]  g_i", the unit belongs to the name before it.
        if (separator == ' ' && (cell.starts_with('[') || cell.starts_with('(')) &&
            !row.cells.empty() && row.cells.back().find_first_of("[(") == std::string::npos) {
            row.cells.back() += cell;
        } else {
            row.cells.emplace_back(trimmed(std::string_view(cell).substr(0, cell.find(" #"))));
        }
    }
    return row;
}

}  // namespace

bool is_number(std::string_view cell) {
    return quantity_in(cell, '.') || quantity_in(cell, ',');
}

bool Row::holds_numbers() const {
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
    const auto filled = std::ssize(cells) - std::count(cells.begin(), cells.end(), "");
    return !is_comment && numbers >= 2 && 2 * numbers >= filled;
}

std::vector<Row> rows_of(std::span<const Line> lines) {
    std::vector<Row> best;
    std::ptrdiff_t best_count = -1;
    // The comma comes last, as it also splits numbers that have a decimal comma.
    for (const char separator : {';', '\t', '|', ' ', ','}) {
        std::vector<Row> rows;
        std::ptrdiff_t count = 0;
        for (const Line& line : lines) {
            Row row = row_of(line, separator);
            const auto has = [&](auto test) {
                return std::any_of(row.cells.begin(), row.cells.end(), test);
            };
            const bool splits_at_comma = separator == ' ' && has([](const std::string& cell) {
                                             return cell.starts_with(',') || cell.ends_with(',');
                                         });
            count += row.holds_numbers() && !splits_at_comma ? 1 : 0;
            if (has([](const std::string& cell) { return !cell.empty(); })) {
                rows.push_back(std::move(row));
            }
        }
        if (count > best_count || (best_count == 0 && separator == ',')) {
            best = std::move(rows);
            best_count = count;
        }
    }
    return best;
}

char decimal_mark_of(std::span<const Row> rows, const Request& request) {
    for (const Row& row : rows) {
        for (const std::string& cell : row.cells) {
            const bool fits_point = quantity_in(cell, '.').has_value();
            if (row.holds_numbers() && fits_point != quantity_in(cell, ',').has_value()) {
                return fits_point ? '.' : ',';
            }
        }
    }
    for (const Row& row : rows) {
        for (const std::string& cell : row.cells) {
            if (row.holds_numbers() && is_number(cell) && cell.find(',') != std::string::npos) {
                fail_at(request, row.line,
                        fmt::format("the comma in {} could mark decimals or thousands; write a "
                                    "decimal point, and no mark between thousands",
                                    in_quotes(cell)));
            }
        }
    }
    return '.';
}

}  // namespace czsweep::prony

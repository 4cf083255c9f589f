#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "prony/formats.hpp"
#include "prony/headings.hpp"
#include "prony/rows.hpp"
#include "support/text.hpp"

namespace czsweep::prony {
namespace {

constexpr std::string_view advice_on_header =
    "name them in a header: tau_i for the times, and g_i for shares of E0, 'g_i [%]' for per cent, "
    "or E_i or G_i for moduli";

bool is_infinite_time(std::string_view cell) {
    const std::string word = lower_case(cell);
    return word == "inf" || word == "infinity" || word == "∞";
}

bool names_constant(const Heading& heading) {
    return heading.meaning == Meaning::instantaneous_modulus ||
           heading.meaning == Meaning::long_term_modulus;
}

class TableReader {
public:
    TableReader(std::span<const Line> lines, const Request& request)
        : request_(request), rows_(rows_of(lines)), mark_(decimal_mark_of(rows_, request)) {}

    WrittenSeries read() {
        std::erase_if(rows_, [this](const Row& row) { return take_constants(row); });
        std::size_t first = 0;
        while (first < rows_.size() && !starts_terms(rows_[first])) {
            ++first;
        }
        if (first == rows_.size()) {
            fail_at(request_, rows_.empty() ? 1 : rows_.front().line,
                    "found no relaxation terms; expected a table of tau_i and g_i, ANSYS's "
                    "TB,PRON, or Abaqus's *Viscoelastic, time=PRONY");
        }
        const std::span<const Row> rows(rows_);
        if (!take_header(rows.first(first))) {
            infer_columns(rows.first(first), rows.subspan(first));
        }
        for (const Row& row : rows.subspan(first)) {
            take_term(row);
        }
        return series_;
    }

private:
    /// The row of the long-term modulus, whose time is infinite, may come first.
    static bool starts_terms(const Row& row) {
        return row.holds_numbers() ||
               (!row.is_comment && row.cells.size() >= 2 &&
                (is_infinite_time(row.cell(0)) || is_infinite_time(row.cell(1))) &&
                (is_number(row.cell(0)) || is_number(row.cell(1))));
    }

    [[nodiscard]] Stated number_at(const Row& row, std::size_t column) const {
        const std::optional<Quantity> number = quantity_in(row.cell(column), mark_);
        if (!number) {
            fail_at(request_, row.line,
                    fmt::format("expected a number in column {}, but found {}", column + 1,
                                row.cell(column).empty() ? "none" : in_quotes(row.cell(column))));
        }
        Stated stated{*number, row.line};
        if (stated.unit.empty() && column < headings_.size()) {
            stated.unit = headings_[column].unit;
        }
        return stated;
    }

    void add_constant(const Stated& value, const Heading& label) {
        series_.constants.push_back(
            {value, label.meaning == Meaning::long_term_modulus, label.kind});
    }

    /// Takes "E0 = 1739 MPa" or the cells "E0", "1739", "MPa", and says if the row is such a one.
    bool take_constants(const Row& row) {
        std::vector<std::string> cells = row.cells;
        if (const std::size_t sign = row.text.find_first_of("=:"); sign != std::string::npos) {
            const std::string_view value = row.text.substr(sign + 1);
            cells = {std::string(trimmed(row.text.substr(0, sign))),
                     std::string(value.substr(0, value.find_last_not_of(",;\t\" ") + 1))};
        }
        std::erase(cells, "");
        if (cells.size() < 2) {
            return false;
        }
        const Heading label = heading_of(cells[0]);
        std::optional<Quantity> value = quantity_in(cells[1], mark_);
        if (!names_constant(label) || !value) {
            return false;
        }
        if (value->unit.empty()) {
            value->unit = cells.size() > 2 ? unit_of(cells[2]) : label.unit;
        }
        add_constant({*value, row.line}, label);
        return true;
    }

    /// The only column with this meaning, if there is one.
    [[nodiscard]] std::optional<std::size_t> column_of(Meaning meaning) const {
        std::optional<std::size_t> found;
        for (std::size_t i = 0; i < headings_.size(); ++i) {
            if (headings_[i].meaning == meaning && found) {
                fail_at(request_, series_.line,
                        fmt::format("columns {} and {} hold the same quantity; keep one series in "
                                    "the file",
                                    *found + 1, i + 1));
            }
            found = headings_[i].meaning == meaning ? i : found;
        }
        return found;
    }

    /// Takes the last of the rows above the terms that names both columns, and any row of units.
    bool take_header(std::span<const Row> above) {
        for (std::size_t i = above.size(); i-- > 0;) {
            // A comment may list the names with commas, whatever separates the numbers.
            for (const auto& cells : {above[i].cells, cells_of(above[i].text, ',')}) {
                series_.line = above[i].line;
                headings_.clear();
                std::transform(cells.begin(), cells.end(), std::back_inserter(headings_),
                               heading_of);
                if (choose_columns(above.subspan(i + 1))) {
                    return true;
                }
            }
        }
        headings_.clear();
        return false;
    }

    bool choose_columns(std::span<const Row> below_header) {
        const auto has = [this](Meaning meaning) {
            return std::any_of(headings_.begin(), headings_.end(),
                               [&](const Heading& heading) { return heading.meaning == meaning; });
        };
        const Meaning time =
            has(Meaning::relaxation_time) ? Meaning::relaxation_time : Meaning::time;
        const Meaning size = has(Meaning::share) ? Meaning::share : Meaning::modulus;
        if (has(Meaning::creep) && has(time) != has(size)) {
            fail_at(request_, series_.line,
                    "these are creep terms, and not relaxation terms; list them under creep_terms");
        }
        if (!has(time) || !has(size)) {
            return false;
        }
        if (time == Meaning::time && size == Meaning::modulus) {
            fail_at(request_, series_.line,
                    "a modulus against time is a measured curve; fit a Prony series to it first. "
                    "If these are its terms, name the columns tau_i and E_i");
        }
        time_ = *column_of(time);
        size_ = *column_of(size);
        for (const Row& row : below_header) {
            take_units(row);
        }
        const std::string& unit = headings_[size_].unit;
        series_.has_moduli = unit != "%" && (size == Meaning::modulus || !unit.empty());
        series_.kind = headings_[size_].kind;
        return true;
    }

    void take_units(const Row& row) {
        const std::string time_unit = unit_of(row.cell(time_));
        if (row.is_comment && !request_.unit_in_si(time_unit, Dimension::time)) {
            return;
        }
        if (std::all_of(time_unit.begin(), time_unit.end(),
                        [](char letter) { return letter == '-' || letter == '='; }) &&
            !time_unit.empty()) {
            return;  // A rule under the header.
        }
        if (is_number(row.cell(time_)) || (is_number(row.cell(size_)) && row.cell(size_) != "1")) {
            take_term(row);
            return;
        }
        for (std::size_t i = 0; i < headings_.size(); ++i) {
            const std::string unit = unit_of(row.cell(i));
            if (!unit.empty() && !headings_[i].unit.empty() && unit != headings_[i].unit) {
                fail_at(request_, row.line,
                        fmt::format("column {} is in {} here, but in {} above", i + 1,
                                    in_quotes(unit), in_quotes(headings_[i].unit)));
            }
            headings_[i].unit = unit.empty() ? headings_[i].unit : unit;
        }
    }

    [[nodiscard]] std::vector<double> values_in(std::span<const Row> rows,
                                                std::size_t column) const {
        std::vector<double> values;
        for (const Row& row : rows) {
            if (row.holds_numbers()) {
                values.push_back(number_at(row, column).value);
            }
        }
        return values;
    }

    /// The two columns of a table without a header, apart from one that numbers the rows.
    [[nodiscard]] std::array<std::size_t, 2> unnamed_columns(std::span<const Row> rows) const {
        std::vector<std::size_t> columns;
        for (std::size_t i = 0; i < rows.front().cells.size(); ++i) {
            if (is_number(rows.front().cell(i))) {
                columns.push_back(i);
            }
        }
        if (columns.size() == 3) {
            const std::vector<double> first = values_in(rows, columns[0]);
            const auto skips = [](double one, double next) { return next != one + 1; };
            if (first.size() > 1 &&
                std::adjacent_find(first.begin(), first.end(), skips) == first.end()) {
                columns.erase(columns.begin());
            }
        }
        if (columns.size() != 2) {
            fail_at(
                request_, rows.front().line,
                fmt::format("found {} columns of numbers; {}", columns.size(), advice_on_header));
        }
        return {columns[0], columns[1]};
    }

    /// Without a header, a row of units may tell the columns apart. Otherwise the shares are the
    /// only column that sums to less than 1.
    void infer_columns(std::span<const Row> above, std::span<const Row> rows) {
        const auto [left, right] = unnamed_columns(rows);
        series_.line = rows.front().line;
        headings_.resize(right + 1);
        if (!above.empty()) {
            const Row& row = above.back();
            for (const auto& [time, size] : {std::pair{left, right}, std::pair{right, left}}) {
                if (request_.unit_in_si(unit_of(row.cell(time)), Dimension::time)) {
                    headings_[time].meaning = Meaning::relaxation_time;
                    headings_[size].meaning = Meaning::share;
                    choose_columns(above.last(1));
                    return;
                }
            }
            if (!row.is_comment && !row.cell(left).empty() && !row.cell(right).empty()) {
                fail_at(request_, row.line,
                        fmt::format("cannot tell what the columns {} and {} hold; {}",
                                    in_quotes(row.cell(left)), in_quotes(row.cell(right)),
                                    advice_on_header));
            }
        }

        const auto sum_of = [&](std::size_t column) {
            double sum = 0;
            for (const double value : values_in(rows, column)) {
                sum += std::abs(value);
            }
            return sum;
        };
        const auto is_ordered = [&](std::size_t column) {
            const std::vector<double> values = values_in(rows, column);
            return std::is_sorted(values.begin(), values.end()) ||
                   std::is_sorted(values.rbegin(), values.rend());
        };
        size_ = sum_of(left) < sum_of(right) ? left : right;
        time_ = left + right - size_;
        if (sum_of(size_) >= 1) {
            fail_at(request_, series_.line,
                    fmt::format("the columns sum to {:.6g} and {:.6g}, but shares of E0 must sum "
                                "to less than 1; {}",
                                sum_of(left), sum_of(right), advice_on_header));
        }
        // Short times beside absolute moduli would pass for shares beside times.
        const bool expects_moduli = !series_.constants.empty() ||
                                    !request_.instantaneous_modulus.empty() ||
                                    !request_.long_term_modulus.empty();
        if (sum_of(time_) < 1 || (is_ordered(size_) && (expects_moduli || !is_ordered(time_)))) {
            fail_at(request_, series_.line,
                    fmt::format("the columns could be either way round; {}", advice_on_header));
        }
    }

    void take_term(const Row& row) {
        const auto is_total = [](const std::string& cell) {
            const std::string word = lower_case(cell);
            return word.starts_with("sum") || word.starts_with("total") || word.starts_with("Σ");
        };
        const auto starts_as_number = [&](std::size_t column) {
            return row.cell(column).find_first_of("0123456789") <= 1 || is_number(row.cell(column));
        };
        if (row.is_comment || (!is_number(row.cell(time_)) &&
                               std::any_of(row.cells.begin(), row.cells.end(), is_total))) {
            return;
        }
        if (!starts_as_number(time_) && !starts_as_number(size_)) {
            if (!row.cell(time_).empty() && !row.cell(size_).empty() && text_line_ == 0) {
                text_line_ = row.line;
            }
            return;
        }
        if (text_line_ != 0) {
            fail_at(request_, text_line_,
                    "expected a term, but found text; keep one series in the file, and begin "
                    "comments with #");
        }
        if (is_number(row.cell(headings_.size()))) {
            fail_at(request_, row.line,
                    "the row has more numbers than the table has columns; if commas separate "
                    "them, write decimal points");
        }
        if (is_infinite_time(row.cell(time_))) {
            add_constant(number_at(row, size_), {Meaning::long_term_modulus});
            return;
        }
        series_.terms.push_back({number_at(row, size_), number_at(row, time_)});
        for (std::size_t i = 0; i < headings_.size(); ++i) {
            if (names_constant(headings_[i]) && is_number(row.cell(i))) {
                add_constant(number_at(row, i), headings_[i]);
                headings_[i].meaning = Meaning::unknown;  // Its first number is enough.
            }
        }
    }

    const Request& request_;
    std::vector<Row> rows_;
    char mark_;
    std::vector<Heading> headings_;
    std::size_t time_ = 0;       ///< The column of times.
    std::size_t size_ = 0;       ///< The column of shares or moduli.
    std::size_t text_line_ = 0;  ///< Of text below the terms, which no term may follow.
    WrittenSeries series_;
};

}  // namespace

WrittenSeries read_table(std::span<const Line> lines, const Request& request) {
    return TableReader(lines, request).read();
}

}  // namespace czsweep::prony

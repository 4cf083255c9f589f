/// Lines, cells and numbers, as people, spreadsheets and Fortran programs write them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace czsweep::prony {

struct Line {
    std::size_t number;     ///< From 1.
    std::string_view text;  ///< Not trimmed, as a tab may separate empty cells.
};

/// The lines that are not blank.
[[nodiscard]] std::vector<Line> lines_of(std::string_view text);

/// Trimmed, and without their quotes. The separator ' ' stands for any run of blanks.
[[nodiscard]] std::vector<std::string> cells_of(std::string_view line, char separator);

struct Quantity {
    double value = 0;
    std::string unit{};  ///< Empty if none is written.
};

/// A finite number, and perhaps a unit. The mark that is not the decimal one may group thousands.
[[nodiscard]] std::optional<Quantity> quantity_in(std::string_view cell, char decimal_mark = '.');

}  // namespace czsweep::prony

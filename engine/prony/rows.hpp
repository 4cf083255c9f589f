/// A table's rows, with its separator and its decimal mark worked out from its contents.
#pragma once

#include <span>

#include "prony/series.hpp"

namespace czsweep::prony {

struct Row {
    std::size_t line;
    std::string_view text;  ///< Without the mark of a comment.
    bool is_comment;
    std::vector<std::string> cells;

    [[nodiscard]] std::string_view cell(std::size_t i) const {
        return i < cells.size() ? std::string_view(cells[i]) : "";
    }

    /// Whether it is no comment, and has two numbers or more, in at least half its filled cells.
    [[nodiscard]] bool holds_numbers() const;
};

/// With either decimal mark.
[[nodiscard]] bool is_number(std::string_view cell);

/// Split at the separator that gives the most rows of numbers. Empty rows are left out.
[[nodiscard]] std::vector<Row> rows_of(std::span<const Line> lines);

/// '.' or ','. Fails if a number such as "1,000" leaves it open.
[[nodiscard]] char decimal_mark_of(std::span<const Row> rows, const Request& request);

}  // namespace czsweep::prony

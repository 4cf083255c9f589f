/// Tables for a manuscript.
#pragma once

#include <iosfwd>

#include "report/table.hpp"

namespace czsweep {

/// A `tabular` with the rules of the booktabs package, and the model's symbols as headings. Notes
/// become comments.
void print_latex(std::ostream& out, Table table);

}  // namespace czsweep

/// Writing a table in each `Format`.
#pragma once

#include <iosfwd>

#include "report/table.hpp"

namespace czsweep {

void print(std::ostream& out, const Table& table, Format format);

/// The first row, as one line for each field that applies.
void print_as_list(std::ostream& out, Table table);

}  // namespace czsweep

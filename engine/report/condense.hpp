/// Leaving out of a table of runs what people need not see.
#pragma once

#include "report/table.hpp"

namespace czsweep {

/// Where every run of a table has a sudden load, drops the columns that only say so.
void drop_sudden_loads(Table& table);

/// Narrows a table of runs for people: drops the columns that apply to no run, and moves the minor
/// parameters that never vary into a note.
void condense(Table& table);

}  // namespace czsweep

/// Physical columns in units that people read at a glance, such as MPa, mm and h.
#pragma once

#include <string>

#include "report/table.hpp"

namespace czsweep {

/// Picks a unit for each physical field that has none yet. Only the formats for people use it.
void choose_readable_units(Table& table);

/// The field's title for people: "load [MPa]", or "delay_time [h]" for `delay_time_s`.
[[nodiscard]] std::string heading(const Field& field);

/// Drops each normalised result that an SI field repeats in every row.
void drop_normalised_twins(Table& table);

}  // namespace czsweep

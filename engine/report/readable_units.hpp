/// Physical columns in units that people read at a glance, such as MPa, mm and h.
#pragma once

#include <string>
#include <string_view>

#include "report/table.hpp"
#include "store/summary.hpp"

namespace czsweep {

/// Marks times, lengths and stresses in the model's units, where they could pass for physical ones.
inline constexpr DisplayUnit normalised_unit{"normalised", 1};

[[nodiscard]] bool has_physical_runs(const Summary& summary);

/// Whether the summary's column of this name is a time or a length in the model's units.
[[nodiscard]] bool is_normalised_result(std::string_view name);

/// "rupture_time is normalised; rupture_time_s has physical units", for a normalised result in a
/// file with physical runs. Otherwise empty.
[[nodiscard]] std::string normalised_notice(const Summary& summary, std::string_view name);

/// Picks a unit for each physical field that has none yet. Only the formats for people use it.
void choose_readable_units(Table& table);

/// The field's title for people: "load [MPa]", or "delay_time [h]" for `delay_time_s`.
[[nodiscard]] std::string heading(const Field& field);

/// Drops each normalised result that an SI field repeats in every row.
void drop_normalised_twins(Table& table);

}  // namespace czsweep

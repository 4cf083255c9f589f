/// Keeps results in the model's units from passing for physical ones, in a file that has both.
#pragma once

#include <string>
#include <string_view>

#include "store/summary.hpp"

namespace czsweep {

/// The mark in the heading of a time, a length or a stress.
inline constexpr DisplayUnit normalised_unit{"normalised", 1};

[[nodiscard]] bool has_physical_runs(const Summary& summary);

/// Whether the summary's column of this name is a time or a length in the model's units.
[[nodiscard]] bool is_normalised_result(std::string_view name);

/// "rupture_time is normalised; rupture_time_s has physical units", for a normalised result in a
/// file with physical runs. Otherwise empty.
[[nodiscard]] std::string normalised_notice(const Summary& summary, std::string_view name);

}  // namespace czsweep

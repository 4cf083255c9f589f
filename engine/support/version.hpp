#pragma once

#include <string_view>

namespace czsweep {

/// From the project's CMakeLists.txt.
inline constexpr std::string_view czsweep_version = CZSWEEP_VERSION;

}  // namespace czsweep

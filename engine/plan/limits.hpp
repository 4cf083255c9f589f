/// What a sweep file may ask for. Each limit is checked before the work that it bounds.
#pragma once

#include <cstddef>

namespace czsweep::limits {

inline constexpr std::size_t runs = 10'000'000;  ///< Grid points, before equal ones are merged.
inline constexpr std::size_t file_mebibytes = 4;
inline constexpr std::size_t file_bytes = file_mebibytes << 20U;
inline constexpr std::size_t terms_file_mebibytes = 64;  ///< Such a file may hold a mesh too.
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t items = 250'000;  ///< Keys, values, lists and maps, aliases expanded.
inline constexpr std::size_t name_bytes = 200;
inline constexpr std::size_t value_bytes = 100;

}  // namespace czsweep::limits

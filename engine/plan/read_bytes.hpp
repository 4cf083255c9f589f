#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace czsweep::planning {

/// A file's contents. It stops once it is past the limit, so that a huge file or an endless pipe
/// costs nothing. Throws `std::system_error`.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& path, std::size_t limit);

}  // namespace czsweep::planning

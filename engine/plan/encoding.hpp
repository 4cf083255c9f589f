/// Text files, however they were saved.
#pragma once

#include <string>
#include <string_view>

namespace czsweep::planning {

/// A file's bytes as UTF-8 with LF line ends and no byte-order mark. Reads UTF-8, UTF-16 and
/// UTF-32, and takes bytes that are not valid UTF-8 as Windows-1252. Throws `InputError` for what
/// is not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file_name);

}  // namespace czsweep::planning

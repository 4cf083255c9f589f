/// Advice on a comma between digits, which may mark decimals or separate thousands.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace czsweep::planning {

/// How to write the number around `text[comma]`. It names both readings where both are possible,
/// as they differ by a factor of 1000.
[[nodiscard]] std::string comma_advice(std::string_view text, std::size_t comma);

}  // namespace czsweep::planning

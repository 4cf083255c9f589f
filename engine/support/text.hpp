/// Users' text: tidying it, and quoting it in messages.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace czsweep {

/// The text with control characters and invalid bytes escaped, so that a terminal only shows it.
[[nodiscard]] std::string printable(std::string_view text);

/// Printable, shortened if it is long, and in single quotes.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// The word as a POSIX shell needs it.
[[nodiscard]] std::string shell_quoted(std::string_view word);

/// Without spaces at either end, no-break and thin spaces included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// With ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// With every `old_part`, which is not empty, replaced.
[[nodiscard]] std::string replaced(std::string_view text, std::string_view old_part,
                                   std::string_view new_part);

/// The trimmed parts between commas.
[[nodiscard]] std::vector<std::string_view> split_names(std::string_view list);

/// Makes a list of names distinct. The last of equal names stays, and those before it become
/// NAME_1, NAME_2, ..., in order.
[[nodiscard]] std::vector<std::string> numbered_by_age(std::span<const std::string> names);

/// "a, b or c", for the conjunction "or".
[[nodiscard]] std::string listed(std::span<const std::string_view> names,
                                 std::string_view conjunction);

/// "; did you mean 'beta'?" if one of the names is close to the word, and otherwise nothing.
[[nodiscard]] std::string suggestion(std::string_view word,
                                     std::span<const std::string_view> names);

}  // namespace czsweep

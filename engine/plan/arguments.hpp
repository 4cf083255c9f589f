/// Numbers, lists and ranges on the command line, read as a sweep file's are. Each function throws
/// `InputError`, whose message starts with the argument as the user would recognise it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "plan/document.hpp"
#include "schema/keys.hpp"
#include "support/input_error.hpp"

namespace czsweep {

/// Reads KEY=VALUE arguments as the entries of a grid. Messages show `flag` before each.
[[nodiscard]] std::vector<planning::Entry> read_assignments(
    planning::Documents& documents, std::span<const std::string> assignments,
    const std::string& flag);

/// The values that a `Run` would hold for `2/3`, `auto`, `elastic`, `50 MPa`, `[1, 2]`, `1,2,3` or
/// `{from: 1, to: 2, step: 0.1}`, so `==` matches them, NaN apart. Bounds are not checked. For a
/// column that is not a key, describe it: `Key{.name = "status", .choices = status_names}`, or
/// `Key{.name = "delay_time_s", .dimension = Dimension::time}`. A number without a unit is in SI.
[[nodiscard]] std::vector<double> parse_values(const Key& key, std::string_view text,
                                               const std::string& where);

/// The names in `a`, `a,b` or `[a, "b, c"]`.
[[nodiscard]] std::vector<std::string> parse_names(std::string_view text, const std::string& where);

/// The keys with their meanings and defaults, one a line, for `--help`.
[[nodiscard]] std::string describe_keys();

}  // namespace czsweep

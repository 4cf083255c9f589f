#pragma once

#include <string>

namespace czsweep {

/// The labels and display units of all keys and columns. `czsweep __schema` prints this, and
/// scripts/czsweep/_schema.json keeps it for Python, which must work without the program.
[[nodiscard]] std::string schema_json();

}  // namespace czsweep

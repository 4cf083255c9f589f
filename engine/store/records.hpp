/// Sweeps, definitions and results as bytes: the payloads of the journal's records.
///
/// Each value is tagged with a hash of its column's name, so a record makes sense without any other
/// record, and to a later release that has more columns.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "store/catalog.hpp"

namespace czsweep {

/// A record with a column that this release lacks.
class UnknownColumn : public std::runtime_error {
public:
    UnknownColumn() : std::runtime_error("was written by a newer czsweep; use that one") {}
};

/// Each appends to `bytes`. A sweep's definitions are left to a record of their own.
void encode(std::string& bytes, const Sweep& sweep);
void encode(std::string& bytes, const RunResult& result);
void encode(std::string& bytes, const Definitions& definitions);

/// Each throws `MalformedBytes` or `UnknownColumn`, and otherwise returns something valid.
[[nodiscard]] Sweep decode_sweep(std::string_view bytes);
[[nodiscard]] RunResult decode_result(std::string_view bytes);
[[nodiscard]] Definitions decode_definitions(std::string_view bytes);

}  // namespace czsweep

/// The append-only file that keeps finished runs until the HDF5 file holds them.
///
/// It is a sequence of records. Each has a 24-byte little-endian header and then a payload:
///
///     "CZSJ", version (2 bytes), kind (2), payload length (8), payload CRC-32 (4),
///     CRC-32 of the 20 bytes before (4)
///
/// A header can be recognised on its own, so a reader finds the next record after any damage.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/file.hpp"

namespace czsweep {

enum class RecordKind : std::uint16_t { sweep = 1, result = 2, definitions = 3 };

inline constexpr std::size_t record_header_size = 24;

/// Appends a whole record to `bytes`. `append_payload` appends its part to them too.
void append_record(std::string& bytes, RecordKind kind,
                   const std::function<void()>& append_payload);

/// The payload of the record at `offset`. Throws `FileError` unless it is intact.
[[nodiscard]] std::string read_record(const File& journal, std::uint64_t offset);

struct JournalScan {
    struct Damage {
        std::uint64_t offset = 0;
        std::uint64_t length = 0;
    };
    std::vector<Damage> damage;
    std::uint64_t end = 0;         ///< Where the next record belongs.
    std::uint64_t torn_bytes = 0;  ///< After `end`: a record whose writing was cut short.
};

/// Takes a record whose checksums hold, and returns false if it makes no sense all the same.
using RecordVisitor =
    std::function<bool(RecordKind kind, std::string_view payload, std::uint64_t offset)>;

/// Visits every intact record in order, holding one at a time in memory. Throws `FileError` for a
/// file that is not a journal, or is a newer release's.
JournalScan scan_journal(const File& journal, const RecordVisitor& visit);

}  // namespace czsweep

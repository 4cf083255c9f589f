#include "store/journal.hpp"

#include <zlib.h>

#include <algorithm>
#include <optional>

#include "support/bytes.hpp"

namespace czsweep {
namespace {

constexpr std::string_view record_mark = "CZSJ";
constexpr std::uint16_t journal_version = 1;

std::uint32_t checksum(std::string_view bytes) {
    return static_cast<std::uint32_t>(
        crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

struct Header {
    std::uint16_t version = 0;
    RecordKind kind{};
    std::uint64_t length = 0;
    std::uint32_t payload_checksum = 0;
};

std::optional<Header> parse_header(std::string_view bytes) {
    if (bytes.size() < record_header_size || !bytes.starts_with(record_mark)) {
        return std::nullopt;
    }
    ByteReader reader(bytes.substr(record_mark.size()));
    const Header header{reader.get<std::uint16_t>(), RecordKind{reader.get<std::uint16_t>()},
                        reader.get<std::uint64_t>(), reader.get<std::uint32_t>()};
    const std::string_view covered = bytes.substr(0, record_header_size - sizeof(std::uint32_t));
    return reader.get<std::uint32_t>() == checksum(covered) ? std::optional(header) : std::nullopt;
}

/// Reads ahead through as much of a file as existed at the start; a live writer may add more.
class Window {
public:
    explicit Window(const File& file) : file_(file), size_(file.size()) {}

    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// Valid until the next call, and short at the end of the file.
    std::string_view at(std::uint64_t offset, std::uint64_t count) {
        constexpr std::uint64_t read_ahead = 1 << 18;
        count = std::min(count, size_ - offset);
        if (offset < start_ || offset + count > start_ + bytes_.size()) {
            start_ = offset;
            bytes_ = file_.read(offset, std::min(std::max(count, read_ahead), size_ - offset));
        }
        return std::string_view(bytes_).substr(offset - start_, count);
    }

private:
    const File& file_;
    std::uint64_t size_;
    std::uint64_t start_ = 0;
    std::string bytes_;
};

/// The offset of the first header from `offset` on, or else the size of the file.
std::uint64_t find_header(Window& window, std::uint64_t offset) {
    while (offset < window.size() && !parse_header(window.at(offset, record_header_size))) {
        ++offset;
    }
    return offset;
}

/// A first write that was cut short leaves the start of a header, or zeros after a loss of power.
bool starts_like_a_journal(Window& window) {
    const std::string_view start = window.at(0, 4096);
    return record_mark.starts_with(start.substr(0, record_mark.size())) ||
           start.find_first_not_of('\0') == std::string_view::npos;
}

}  // namespace

void append_record(std::string& bytes, RecordKind kind,
                   const std::function<void()>& append_payload) {
    const std::size_t start = bytes.size();
    bytes.append(record_header_size, '\0');
    append_payload();
    const std::string_view payload = std::string_view(bytes).substr(start + record_header_size);
    std::string header(record_mark);
    put(header, journal_version);
    put(header, static_cast<std::uint16_t>(kind));
    put<std::uint64_t>(header, payload.size());
    put(header, checksum(payload));
    put(header, checksum(header));
    bytes.replace(start, record_header_size, header);
}

std::string read_record(const File& journal, std::uint64_t offset) {
    const auto header = parse_header(journal.read(offset, record_header_size));
    if (header && header->length <= journal.size()) {
        std::string payload = journal.read(offset + record_header_size, header->length);
        if (checksum(payload) == header->payload_checksum) {
            return payload;
        }
    }
    throw FileError(journal.path(), "the record at byte " + std::to_string(offset) + " is damaged");
}

JournalScan scan_journal(const File& journal, const RecordVisitor& visit) {
    Window window(journal);
    JournalScan scan;
    while (scan.end < window.size()) {
        const std::uint64_t offset = scan.end;
        const auto header = parse_header(window.at(offset, record_header_size));
        if (header && header->version > journal_version) {
            throw FileError(journal.path(), "was written by a newer czsweep; use that one");
        }
        const std::uint64_t start = offset + record_header_size;
        const bool complete = header && header->length <= window.size() - start;
        if (complete) {
            const std::string_view payload = window.at(start, header->length);
            if (checksum(payload) == header->payload_checksum &&
                visit(header->kind, payload, offset)) {
                scan.end = start + header->length;
                continue;
            }
        }
        // Bytes may have gone missing, so not even a sound header's length is to be trusted.
        const std::uint64_t next = find_header(window, offset + 1);
        if (next == window.size() && !complete) {
            if (offset == 0 && !starts_like_a_journal(window)) {
                throw FileError(journal.path(), "is not a czsweep journal; move it away");
            }
            scan.torn_bytes = next - offset;
            break;
        }
        scan.damage.push_back({offset, next - offset});
        scan.end = next;
    }
    return scan;
}

}  // namespace czsweep

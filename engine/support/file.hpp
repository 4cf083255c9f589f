/// Files, with every failure turned into a message for the user.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace czsweep {

/// A file that cannot be read or written, for which the program exits with status 3.
class FileError : public std::runtime_error {
public:
    FileError(const std::filesystem::path& path, const std::string& cause);

    /// "PATH: cannot ACTION: " and the system's words for `error_number`.
    FileError(const std::filesystem::path& path, std::string_view action, int error_number);
};

/// An open regular file.
class File {
public:
    static constexpr unsigned usual_mode = 0666;

    /// `flags` and `mode` are those of open(2).
    File(const std::filesystem::path& path, int flags, unsigned mode = usual_mode);
    [[nodiscard]] static std::optional<File> open_if_present(const std::filesystem::path& path,
                                                             int flags);
    File(File&& other) noexcept;
    File& operator=(File&& other) noexcept;
    ~File();

    /// A second descriptor for the same open file.
    [[nodiscard]] File duplicate() const;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] int descriptor() const { return descriptor_; }
    [[nodiscard]] std::uint64_t size() const;

    /// When its contents last changed, in nanoseconds.
    [[nodiscard]] std::int64_t modification_time() const;

    /// Up to `count` bytes; fewer only at the end of the file.
    [[nodiscard]] std::string read(std::uint64_t offset, std::size_t count) const;
    void write(std::uint64_t offset, std::string_view bytes) const;
    void truncate(std::uint64_t length) const;

    /// Returns once the contents would survive a loss of power.
    void sync() const;

private:
    File() = default;
    void open(const std::filesystem::path& path, int flags, unsigned mode, bool may_be_missing);

    std::filesystem::path path_;
    int descriptor_ = -1;
};

/// Fills an empty file with another's contents, sharing blocks where the file system can.
void copy_contents(const File& from, const File& to);

/// Makes a new or changed name durable, where the file system allows it.
void sync_folder_of(const std::filesystem::path& path);

/// Puts `from` in the place of `to` in one durable step.
void replace_file(const File& from, const std::filesystem::path& to);

}  // namespace czsweep

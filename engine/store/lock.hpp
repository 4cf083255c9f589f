/// One writer for each result file.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "store/paths.hpp"
#include "support/file.hpp"

namespace czsweep {

[[nodiscard]] std::string this_host();

/// The error of a file that a live writer holds.
class FileInUse : public FileError {
public:
    using FileError::FileError;
};

/// A lock file that names its owner's host and process. The kernel's lock on it decides whether the
/// owner is alive. Where the file system has no locks, the process number decides on the owner's
/// own host, and elsewhere the time since the owner last touched the file.
class WriterLock {
public:
    /// Throws `FileInUse`, or another `FileError` if the folder cannot be written.
    explicit WriterLock(const StorePaths& paths);
    WriterLock(const WriterLock&) = delete;
    WriterLock& operator=(const WriterLock&) = delete;
    ~WriterLock();

    /// Shows other hosts that the owner is alive. Call it every few seconds, or more often.
    void keep_alive();

private:
    std::optional<File> file_;
    std::chrono::steady_clock::time_point touched_ = std::chrono::steady_clock::now();
};

/// Whether a live writer holds the lock. It neither takes nor creates anything.
[[nodiscard]] bool is_being_written(const StorePaths& paths);

}  // namespace czsweep

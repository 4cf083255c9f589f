#include "support/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "support/text.hpp"

namespace czsweep {

namespace fs = std::filesystem;

FileError::FileError(const fs::path& path, const std::string& cause)
    : std::runtime_error(printable(path.string()) + ": " + cause) {}

FileError::FileError(const fs::path& path, std::string_view action, int error_number)
    : FileError(path, "cannot " + std::string(action) + ": " +
                          std::generic_category().message(error_number)) {}

File::File(const fs::path& path, int flags, unsigned mode) : File() {
    open(path, flags, mode, false);
}

std::optional<File> File::open_if_present(const fs::path& path, int flags) {
    File file;
    file.open(path, flags, usual_mode, true);
    return file.descriptor_ < 0 ? std::nullopt : std::optional(std::move(file));
}

File File::duplicate() const {
    File copy;
    copy.path_ = path_;
    copy.descriptor_ = ::fcntl(descriptor_, F_DUPFD_CLOEXEC, 0);
    if (copy.descriptor_ < 0) {
        throw FileError(path_, "open", errno);
    }
    return copy;
}

void File::open(const fs::path& path, int flags, unsigned mode, bool may_be_missing) {
    path_ = path;
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    descriptor_ = ::open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, mode);
    if (descriptor_ < 0) {
        if (may_be_missing && errno == ENOENT) {
            return;
        }
        throw FileError(path, (flags & O_ACCMODE) == O_RDONLY ? "read" : "write", errno);
    }
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
        throw FileError(
            path, S_ISDIR(status.st_mode) ? "is a folder, not a file" : "is not a regular file");
    }
}

File::File(File&& other) noexcept
    : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

File& File::operator=(File&& other) noexcept {
    std::swap(path_, other.path_);
    std::swap(descriptor_, other.descriptor_);
    return *this;
}

File::~File() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

std::uint64_t File::size() const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0) {
        throw FileError(path_, "read", errno);
    }
    return static_cast<std::uint64_t>(status.st_size);
}

std::int64_t File::modification_time() const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0) {
        throw FileError(path_, "read", errno);
    }
    return status.st_mtim.tv_sec * std::int64_t{1'000'000'000} + status.st_mtim.tv_nsec;
}

std::string File::read(std::uint64_t offset, std::size_t count) const {
    std::string bytes(count, '\0');
    std::size_t done = 0;
    while (done < count) {
        const ssize_t got =
            ::pread(descriptor_, &bytes[done], count - done, static_cast<off_t>(offset + done));
        if (got == 0) {
            break;
        }
        if (got > 0) {
            done += static_cast<std::size_t>(got);
        } else if (errno != EINTR) {
            throw FileError(path_, "read", errno);
        }
    }
    bytes.resize(done);
    return bytes;
}

void File::write(std::uint64_t offset, std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t put =
            ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (put >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(put));
            offset += static_cast<std::uint64_t>(put);
        } else if (errno != EINTR) {
            throw FileError(path_, "write", errno);
        }
    }
}

void File::truncate(std::uint64_t length) const {
    if (::ftruncate(descriptor_, static_cast<off_t>(length)) != 0) {
        throw FileError(path_, "write", errno);
    }
}

void File::sync() const {
    // EINVAL and ENOTSUP say that the file system has no such operation.
    if (::fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP) {
        throw FileError(path_, "write", errno);
    }
}

void copy_contents(const File& from, const File& to) {
    const std::uint64_t size = from.size();
    std::uint64_t done = 0;
#ifdef __linux__
    // Whatever stops the kernel's copy, the plain one below takes over or reports it.
    for (off64_t in = 0, out = 0; done < size; done = static_cast<std::uint64_t>(out)) {
        if (::copy_file_range(from.descriptor(), &in, to.descriptor(), &out, size - done, 0) <= 0) {
            break;
        }
    }
#endif
    while (done < size) {
        const std::string block = from.read(done, std::size_t{1} << 20);
        if (block.empty()) {
            throw FileError(from.path(), "shrank while it was being copied");
        }
        to.write(done, block);
        done += block.size();
    }
}

void sync_folder_of(const fs::path& path) {
    const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
    const int descriptor = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        ::fsync(descriptor);
        ::close(descriptor);
    }
}

void replace_file(const File& from, const fs::path& to) {
    from.sync();
    if (::rename(from.path().c_str(), to.c_str()) != 0) {
        throw FileError(to, "write", errno);
    }
    sync_folder_of(to);
}

}  // namespace czsweep

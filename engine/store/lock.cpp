#include "store/lock.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <sstream>
#include <thread>

#include "store/access.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

using namespace std::chrono_literals;

#ifdef F_OFD_SETLK
constexpr int set_lock = F_OFD_SETLK;
constexpr int get_lock = F_OFD_GETLK;
#else
constexpr int set_lock = F_SETLK;
constexpr int get_lock = F_GETLK;
#endif

constexpr auto touch_interval = 5s;
constexpr double seconds_until_presumed_dead = 120;

struct Owner {
    std::string host;
    pid_t process = 0;
};

Owner owner_of(const File& file) {
    Owner owner;
    std::istringstream(file.read(0, 512)) >> owner.host >> owner.process;
    return owner;
}

struct flock whole_file_lock(short type = F_WRLCK) {
    struct flock lock {};
    lock.l_type = type;
    lock.l_whence = SEEK_SET;
    return lock;
}

/// For file systems without locks.
bool owner_seems_alive(const File& file) {
    const Owner owner = owner_of(file);
    if (owner.process > 0 && owner.host == this_host()) {
        return owner.process != ::getpid() && (::kill(owner.process, 0) == 0 || errno == EPERM);
    }
    // A file without a name in it is one that its owner has only just created, or died creating.
    const double patience = owner.process > 0 ? seconds_until_presumed_dead : 1;
    struct stat status {};
    return ::fstat(file.descriptor(), &status) == 0 &&
           std::difftime(std::time(nullptr), status.st_mtime) <= patience;
}

/// False if the last owner removed the file after it was opened here.
bool still_has_its_name(const File& file) {
    struct stat opened {};
    struct stat named {};
    return ::fstat(file.descriptor(), &opened) == 0 && ::stat(file.path().c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
}

/// True if this call made the file.
bool create_lock_file(const StorePaths& paths) {
    const int descriptor =
        ::open(paths.lock.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, creation_mode(paths));
    if (descriptor >= 0) {
        ::close(descriptor);
    } else if (errno != EEXIST) {
        throw FileError(paths.results, "write in its folder", errno);
    }
    return descriptor >= 0;
}

/// Removes a lock file that this user may only read, if its owner is dead. A shared lock keeps the
/// owner's next sweep from taking it meanwhile, and shows whether someone else is removing it.
void remove_if_abandoned(const File& file) {
    struct flock shared = whole_file_lock(F_RDLCK);
    struct flock rival = whole_file_lock();
    const bool abandoned =
        ::fcntl(file.descriptor(), set_lock, &shared) == 0
            ? ::fcntl(file.descriptor(), get_lock, &rival) == 0 && rival.l_type == F_UNLCK
            : errno != EAGAIN && errno != EACCES && !owner_seems_alive(file);
    if (abandoned && still_has_its_name(file) && ::unlink(file.path().c_str()) != 0) {
        throw FileError(file.path(), "be removed", errno);
    }
}

}  // namespace

std::string this_host() {
    std::array<char, 256> name{};
    return ::gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

WriterLock::WriterLock(const StorePaths& paths) {
    // A writer that has just been killed takes a moment to let go.
    const auto deadline = std::chrono::steady_clock::now() + 500ms;
    for (Owner owner;; std::this_thread::sleep_for(20ms)) {
        const bool created = create_lock_file(paths);
        const bool read_only = ::access(paths.lock.c_str(), W_OK) != 0 && errno == EACCES;
        file_ = File::open_if_present(paths.lock, (read_only ? O_RDONLY : O_RDWR) | O_NOFOLLOW);
        if (file_ && created) {
            copy_access(paths, *file_);
        }
        if (file_ && read_only) {
            owner = owner_of(*file_);
            remove_if_abandoned(*file_);
            file_.reset();
        } else if (file_) {
            struct flock lock = whole_file_lock();
            if (::fcntl(file_->descriptor(), set_lock, &lock) == 0) {
                if (still_has_its_name(*file_)) {
                    break;
                }
            } else if (errno != EAGAIN && errno != EACCES) {
                if (created) {
                    break;
                }
                if (!owner_seems_alive(*file_) && still_has_its_name(*file_) &&
                    ::unlink(paths.lock.c_str()) == 0) {
                    continue;
                }
            }
            owner = owner_of(*file_);
        }
        if (std::chrono::steady_clock::now() > deadline) {
            throw FileInUse(paths.results,
                            "another czsweep is writing this file (process " +
                                std::to_string(owner.process) + " on " + printable(owner.host) +
                                "); give --wait to wait for it, or choose another file with -o");
        }
    }
    try {
        file_->truncate(0);
        file_->write(0, this_host() + " " + std::to_string(::getpid()) + "\n");
    } catch (const FileError&) {
        ::unlink(paths.lock.c_str());
        throw;
    }
}

WriterLock::~WriterLock() {
    if (still_has_its_name(*file_)) {
        ::unlink(file_->path().c_str());
    }
}

void WriterLock::keep_alive() {
    const auto now = std::chrono::steady_clock::now();
    if (now - touched_ > touch_interval) {
        touched_ = now;
        ::futimens(file_->descriptor(), nullptr);
    }
}

bool is_being_written(const StorePaths& paths) {
    try {
        const File file(paths.lock, O_RDONLY);
        struct flock lock = whole_file_lock();
        return ::fcntl(file.descriptor(), get_lock, &lock) == 0 ? lock.l_type != F_UNLCK
                                                                : owner_seems_alive(file);
    } catch (const FileError&) {
        return false;
    }
}

}  // namespace czsweep

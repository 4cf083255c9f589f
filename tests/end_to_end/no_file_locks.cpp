/// With LD_PRELOAD, makes every file system behave like a Lustre mount that has no locks.
/// `flock` still succeeds for files below the folder in FOLDER_WITH_LOCKS.
#include <dlfcn.h>
// The header's `struct flock` would clash with the function.
#define flock flock_range
#include <linux/fcntl.h>
#undef flock

#include <array>
#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <initializer_list>

extern "C" int flock(int descriptor, int /*operation*/) {
    if (const char* folder = std::getenv("FOLDER_WITH_LOCKS")) {
        // By the C library alone, as the host program may have an older C++ library.
        std::array<char, PATH_MAX> link{};
        std::array<char, PATH_MAX> path{};
        std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", descriptor);
        if (realpath(link.data(), path.data()) != nullptr &&
            std::strncmp(path.data(), folder, std::strlen(folder)) == 0) {
            return 0;
        }
    }
    errno = ENOSYS;
    return -1;
}

extern "C" int fcntl(int descriptor, int command, ...) {
    for (const int locking : {F_GETLK, F_SETLK, F_SETLKW, F_OFD_GETLK, F_OFD_SETLK, F_OFD_SETLKW}) {
        if (command == locking) {
            errno = ENOSYS;
            return -1;
        }
    }
    va_list arguments;
    va_start(arguments, command);
    void* argument = va_arg(arguments, void*);
    va_end(arguments);
    const auto real = reinterpret_cast<int (*)(int, int, ...)>(dlsym(RTLD_NEXT, "fcntl"));
    return real(descriptor, command, argument);
}

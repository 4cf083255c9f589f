#include "cli/startup.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string_view>

#include "dispatch/launcher.hpp"
#include "support/file.hpp"

namespace czsweep::cli {

bool fill_standard_descriptors() {
    const auto is_open = [](int descriptor) { return ::fcntl(descriptor, F_GETFD) >= 0; };
    const bool has_output = is_open(STDOUT_FILENO);
    // In this order, each is the lowest free number when its turn comes.
    for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (!is_open(descriptor) && ::open("/dev/null", O_RDWR) < 0) {
            throw FileError("/dev/null", "write", errno);
        }
    }
    return has_output;
}

void restart_without_hdf5_locks(char** argv) {
    constexpr const char* variable = "HDF5_USE_FILE_LOCKING";
    const char* text = std::getenv(variable);
    const std::string_view value = text == nullptr ? "" : text;
    if (value == "TRUE" || value == "1" || value == "BEST_EFFORT") {
        ::unsetenv(variable);
        // If this fails, the program goes on with locks, which most file systems have.
        ::execv(program_path().c_str(), argv);
    }
}

}  // namespace czsweep::cli

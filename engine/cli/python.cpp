/// The commands that the Python package carries out.

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "cli/common.hpp"
#include "support/text.hpp"

namespace czsweep::cli {
namespace {

namespace fs = std::filesystem;

// Both scripts first drop the current folder from the path, where a user's file could shadow a
// module.

/// Succeeds if the modules that its arguments name can be found.
constexpr const char* probe_script = R"(import sys
sys.path = [folder for folder in sys.path if folder]
from importlib.util import find_spec
sys.exit(sys.version_info < (3, 10) or not all(map(find_spec, sys.argv[1:])))
)";

/// Its arguments are this program, the package's folder or nothing, and then the command's words.
constexpr const char* start_script = R"(import sys
program, home, *words = sys.argv[1:]
sys.path = [folder for folder in [home, *sys.path] if folder]
import os
from importlib.util import find_spec
if sys.version_info < (3, 10) or not find_spec("czsweep"):
    print("czsweep: this command needs Python 3.10 or later with the czsweep package, which",
          sys.executable, "lacks; pip installs it from czsweep's source", file=sys.stderr)
    sys.exit(3)
if program:
    os.environ["CZSWEEP"] = program
from czsweep.__main__ import main
sys.exit(main(words))
)";

std::vector<char*> argument_vector(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

/// Whether the interpreter has the modules, or nothing if there is no such interpreter.
std::optional<bool> has_modules(const std::string& python,
                                const std::vector<std::string>& modules) {
    std::vector<std::string> words{python, "-c", probe_script};
    words.insert(words.end(), modules.begin(), modules.end());
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    const int error = posix_spawnp(&child, python.c_str(), &actions, nullptr,
                                   argument_vector(words).data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        return std::nullopt;
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0;
}

/// The first python3 on the PATH may be one that does not see the system's modules.
std::string choose_python(const fs::path& program, const std::vector<std::string>& modules) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has started.
    if (const char* chosen = std::getenv("CZSWEEP_PYTHON"); chosen != nullptr && *chosen != '\0') {
        return chosen;
    }
    // Where pip put the program into a virtual environment, the package is there too.
    std::error_code ignored;
    if (fs::exists(program.parent_path() / "../pyvenv.cfg", ignored)) {
        return program.parent_path() / "python3";
    }
    std::string fallback = "python3";
    for (const char* python : {"python3", "/usr/bin/python3"}) {
        if (const auto complete = has_modules(python, modules)) {
            fallback = python;
            if (*complete) {
                break;
            }
        }
    }
    return fallback;
}

/// The folder that holds the package, in a build folder or an installed tree. Empty if neither has
/// it, which leaves it to the interpreter's own path.
fs::path package_home(const fs::path& program) {
    for (const char* relative : {"python", "../share/czsweep/python"}) {
        std::error_code ignored;
        fs::path home = program.parent_path() / relative;
        if (!program.empty() && fs::exists(home / "czsweep" / "__main__.py", ignored)) {
            return home;
        }
    }
    return {};
}

[[noreturn]] void hand_over(const Arguments& arguments, const std::vector<std::string>& modules) {
    std::error_code ignored;
    const fs::path program = fs::read_symlink("/proc/self/exe", ignored);
    std::vector<std::string> words{choose_python(program, modules), "-c", start_script, program,
                                   package_home(program)};
    words.insert(words.end(), arguments.words.begin(), arguments.words.end());
    execvp(words.front().c_str(), argument_vector(words).data());
    throw std::system_error(errno, std::generic_category(),
                            "cannot start " + in_quotes(words.front()) +
                                " (install python3, or name an interpreter in CZSWEEP_PYTHON)");
}

Command python_command(std::string name, std::string summary, std::vector<std::string> modules) {
    return {.name = std::move(name),
            .summary = std::move(summary),
            .options = {},
            .footer = {},
            .action = [modules = std::move(modules)](const Arguments& arguments) -> int {
                hand_over(arguments, modules);
            },
            .reads_own_words = true,
            .writes_files = true};
}

}  // namespace

Command plot_command() {
    Command command = python_command("plot", "Draw the figures that suit a result file",
                                     {"h5py", "matplotlib", "pandas"});
    command.options = {where_option()};
    return command;
}

Command fit_command() {
    return python_command("fit", "Fit b and sigma0 to creep-rupture tests",
                          {"matplotlib", "pandas", "scipy"});
}

}  // namespace czsweep::cli

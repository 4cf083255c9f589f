#include "dispatch/launcher.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <charconv>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include "plan/input_error.hpp"
#include "plan/text.hpp"

namespace czsweep {

std::optional<int> count_in_environment(const char* name) {
    int count = 0;
    if (const char* text = std::getenv(name)) {
        std::from_chars(text, text + std::strlen(text), count);
    }
    return count > 0 ? std::optional(count) : std::nullopt;
}

std::optional<int> launched_ranks() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        if (const auto count = count_in_environment(name)) {
            return count;
        }
    }
    // A batch script has SLURM_NTASKS but is not a step. The shell of `srun --pty` is a step, but
    // what is typed into it runs once.
    return std::getenv("SLURM_PTY_PORT") == nullptr ? count_in_environment("SLURM_STEP_NUM_TASKS")
                                                    : std::nullopt;
}

std::filesystem::path program_path() {
    std::error_code error;
    const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
    return error ? "czsweep" : path;
}

std::unique_ptr<Messenger> connect_ranks(int ranks, const std::filesystem::path& program) {
    const auto refusal = [ranks](const std::string& cause) {
        return InputError("czsweep",
                          fmt::format("started as {} ranks, but {}. For processes that "
                                      "work alone, give each --no-mpi and its own --shard",
                                      ranks, cause));
    };
    // Beside the program in a build folder, and under lib/ once installed.
    std::filesystem::path module = program.parent_path() / "czsweep-mpi.so";
    std::error_code ignored;
    if (!std::filesystem::exists(module, ignored)) {
        module = program.parent_path() / "../lib/czsweep/czsweep-mpi.so";
    }
    if (!std::filesystem::exists(module, ignored)) {
        throw refusal(
            "this build has no MPI: czsweep-mpi.so is not beside the program; install "
            "MPI's development files and build again");
    }
    // Global, because MPI's own plug-ins look for its symbols.
    void* library = ::dlopen(module.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* entry = library == nullptr ? nullptr : ::dlsym(library, "czsweep_mpi_connect");
    if (entry == nullptr) {
        throw refusal("MPI cannot be loaded: " + printable(::dlerror()));
    }
    std::unique_ptr<Messenger> messenger(reinterpret_cast<decltype(&czsweep_mpi_connect)>(entry)());
    if (!messenger) {
        throw refusal("this MPI does not allow threads (MPI_THREAD_SERIALIZED)");
    }
    if (messenger->size() != ranks) {
        messenger->finish();
        throw refusal(
            "MPI does not connect them; use `srun --mpi=pmix`, or the mpirun of the MPI "
            "that czsweep was built with");
    }
    return messenger;
}

}  // namespace czsweep

#include "dispatch/launcher.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <system_error>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// Whether the process has a controlling terminal, or nothing if there is no such process.
std::optional<bool> has_terminal(int process) {
    std::string line;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), line, '\0');
    // After the name in brackets: state, parent, process group, session, terminal.
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    std::string skipped;
    long terminal = 0;
    fields >> skipped >> skipped >> skipped >> skipped >> terminal;
    return fields ? std::optional(terminal != 0) : std::nullopt;
}

/// The shell of `srun --pty` or `salloc` is a step's task, but what is typed into it runs once.
/// The steps that it starts inherit SLURM_PTY_PORT, but their tasks have no terminal.
bool is_in_interactive_shell() {
    // The number that Slurm gives to the step of salloc's shell.
    constexpr std::string_view interactive_step = "4294967290";
    if (const char* step = std::getenv("SLURM_STEP_ID");
        step != nullptr && step == interactive_step) {
        return true;
    }
    const std::optional<int> task = count_in_environment("SLURM_TASK_PID");
    if (std::getenv("SLURM_PTY_PORT") == nullptr || task == ::getpid()) {
        return false;
    }
    return has_terminal(task.value_or(0)).value_or(has_terminal(::getpid()).value_or(false));
}

}  // namespace

std::optional<int> count_in_environment(const char* name) {
    int count = 0;
    if (const char* text = std::getenv(name)) {
        std::from_chars(text, text + std::strlen(text), count);
    }
    return count > 0 ? std::optional(count) : std::nullopt;
}

std::optional<Launch> find_launch() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        if (const auto count = count_in_environment(name)) {
            return Launch{*count};
        }
    }
    // A batch script has SLURM_NTASKS but is not a step. Another launcher's ranks may lie within
    // a step, and then have a PMIx namespace that is not Slurm's.
    const char* pmix = std::getenv("PMIX_NAMESPACE");
    if (const auto tasks = count_in_environment("SLURM_STEP_NUM_TASKS");
        tasks && (pmix == nullptr || std::string_view(pmix).starts_with("slurm"))) {
        return is_in_interactive_shell() ? std::nullopt : std::optional(Launch{*tasks});
    }
    for (const char* name : {"PMIX_RANK", "PALS_RANKID", "PMI_RANK"}) {
        if (std::getenv(name) != nullptr) {
            const int rank = std::min(count_in_environment(name).value_or(0), INT_MAX - 1);
            return Launch{std::max(rank + 1, count_in_environment("PALS_LOCAL_SIZE").value_or(1)),
                          false};
        }
    }
    return std::nullopt;
}

std::filesystem::path program_path() {
    std::error_code error;
    const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
    return error ? "czsweep" : path;
}

std::unique_ptr<Messenger> connect_ranks(Launch launch, const std::filesystem::path& program) {
    const auto refusal = [launch](const std::string& cause) {
        return InputError(
            "czsweep", fmt::format("started as {}{} ranks, but {}. For processes that "
                                   "work alone, give each --no-mpi and its own --shard",
                                   launch.ranks, launch.count_is_known ? "" : " or more", cause));
    };
    // Beside the program in a build folder, and under lib/ once installed.
    std::filesystem::path module = program.parent_path() / "czsweep-mpi.so";
    std::error_code ignored;
    if (!std::filesystem::exists(module, ignored)) {
        module = program.parent_path() / "../lib/czsweep/czsweep-mpi.so";
    }
    const bool may_be_alone = !launch.count_is_known && launch.ranks == 1;
    if (!std::filesystem::exists(module, ignored)) {
        if (may_be_alone) {
            return nullptr;
        }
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
    if (may_be_alone && messenger->size() == 1) {
        messenger->finish();
        return nullptr;
    }
    if (launch.count_is_known ? messenger->size() != launch.ranks
                              : messenger->size() < launch.ranks) {
        messenger->finish();
        throw refusal(
            "MPI does not connect them; use `srun --mpi=pmix`, or the mpirun of the MPI "
            "that czsweep was built with");
    }
    return messenger;
}

}  // namespace czsweep

/// Whether mpirun or srun started this process, and the way to the other ranks if so.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "dispatch/messenger.hpp"

namespace czsweep {

/// A variable's leading digits, if they make a number above 0.
[[nodiscard]] std::optional<int> count_in_environment(const char* name);

/// What a launcher says of the ranks that it started.
struct Launch {
    int ranks = 1;
    /// Some launchers tell each rank only its own number. Then MPI may know of more ranks.
    bool count_is_known = true;
};

/// None without a launcher.
[[nodiscard]] std::optional<Launch> find_launch();

/// This program's file.
[[nodiscard]] std::filesystem::path program_path();

/// Loads the MPI module that belongs to `program`, and initialises MPI. Throws `InputError` if
/// there is no module, or if MPI does not join all the ranks. Returns null if the launcher gave
/// no count, and this process turns out to be alone.
[[nodiscard]] std::unique_ptr<Messenger> connect_ranks(
    Launch launch, const std::filesystem::path& program = program_path());

}  // namespace czsweep

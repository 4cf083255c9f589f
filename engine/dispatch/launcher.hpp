/// Whether mpirun or srun started this process, and the way to the other ranks if so.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "dispatch/messenger.hpp"

namespace czsweep {

/// A variable's leading digits, if they make a number above 0.
[[nodiscard]] std::optional<int> count_in_environment(const char* name);

/// How many ranks a launcher says that it started. None without a launcher.
[[nodiscard]] std::optional<int> launched_ranks();

/// This program's file.
[[nodiscard]] std::filesystem::path program_path();

/// Loads the MPI module that belongs to `program`, and initialises MPI. Throws `InputError` if
/// there is no module, or if MPI does not join all the ranks.
[[nodiscard]] std::unique_ptr<Messenger> connect_ranks(
    int ranks, const std::filesystem::path& program = program_path());

}  // namespace czsweep

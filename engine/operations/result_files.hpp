/// Opening result files, and logging what a user should know about them.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include "store/store.hpp"

namespace czsweep {

/// Warns if some runs come from another revision of the solver.
void log_outdated(const Summary& summary);

[[nodiscard]] Results open_results(const std::filesystem::path& path,
                                   Results::Extent extent = Results::Extent::summary);

/// What a result file holds, or nothing if a sweep into it would start afresh.
[[nodiscard]] std::optional<Results> read_earlier_results(const std::filesystem::path& path);

/// With `wait` it waits for another writer, and returns null if a stop signal comes first.
[[nodiscard]] std::unique_ptr<Store> open_store(const std::filesystem::path& path, bool wait);

}  // namespace czsweep

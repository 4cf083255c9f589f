/// Joins result files: the shards of one sweep, or separate sweeps.
#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "store/store.hpp"

namespace czsweep {

struct MergeOptions {
    std::function<void(const std::string&)> warn = [](const std::string&) {};
    std::function<bool()> should_stop = [] { return false; };
    /// Revisions of the solver may differ, and a later one's result replaces an earlier one's.
    bool replace_outdated = false;
};

/// Adds to the store the parts' runs, grids and inputs, and the best result that any has for each
/// run. It holds one part's summary and a few runs' histories at a time, and does not commit.
///
/// Throws `InputError`, before anything is stored, if the parts and the store disagree on a result
/// or, without `replace_outdated`, on the solver's revision.
void merge(std::span<const std::filesystem::path> parts, Store& store,
           const MergeOptions& options = {});

}  // namespace czsweep

/// Finds the parts of a merge, joins them, and reports what the merged file lacks.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace czsweep {

struct MergeRequest {
    std::vector<std::string> parts;  ///< Result files, their journals, or folders of them.
    std::filesystem::path output;
    bool replace_outdated = false;
    bool wait = false;  ///< For another writer of the output.
};

/// Returns the exit status.
[[nodiscard]] int merge_files(const MergeRequest& request);

}  // namespace czsweep

/// Who may read and write a result file, carried over to the files that replace it or stand by it.
#pragma once

#include <filesystem>
#include <string>

#include "store/paths.hpp"
#include "support/file.hpp"

namespace czsweep {

/// Gives `file` the owner, group, mode, ACL and users' extended attributes of the result file or,
/// while there is none, of its journal. Only root can give a file away, so an owner or a group that
/// cannot be kept gets an entry in the ACL. Nobody gains access. Returns a warning if somebody may
/// lose it, and otherwise an empty text.
std::string copy_access(const StorePaths& paths, const File& file);

/// Creates one of `paths`, with that access from its first moment. `flags` are those of open(2).
[[nodiscard]] File create_beside(const StorePaths& paths, const std::filesystem::path& path,
                                 int flags);

/// The mode for open(2) with which to create a file that `copy_access` completes.
[[nodiscard]] unsigned creation_mode(const StorePaths& paths);

}  // namespace czsweep

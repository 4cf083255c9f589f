#pragma once

#include <filesystem>
#include <string_view>

namespace czsweep {

/// The result file and the files that stand beside it while a sweep is unfinished.
struct StorePaths {
    static constexpr std::string_view journal_suffix = ".journal";
    static constexpr std::string_view draft_suffix = ".czsweep-draft";
    static constexpr std::string_view lock_suffix = ".czsweep-lock";

    /// Follows symbolic links, so that every name of a file leads to one lock and one journal.
    explicit StorePaths(const std::filesystem::path& name);

    std::filesystem::path results;
    std::filesystem::path journal;
    std::filesystem::path draft;
    std::filesystem::path lock;
};

}  // namespace czsweep

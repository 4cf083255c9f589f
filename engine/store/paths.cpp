#include "store/paths.hpp"

#include <system_error>

namespace czsweep {

namespace fs = std::filesystem;

StorePaths::StorePaths(const fs::path& name) : results(name) {
    // Link by link, because the target need not exist yet. Opening the file reports a loop.
    constexpr int most_links = 40;
    std::error_code ignored;
    for (int links = 0; links < most_links && fs::is_symlink(results, ignored); ++links) {
        results = results.parent_path() / fs::read_symlink(results, ignored);
    }
    journal = results.string().append(journal_suffix);
    draft = results.string().append(draft_suffix);
    lock = results.string().append(lock_suffix);
}

}  // namespace czsweep

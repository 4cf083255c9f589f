#include "operations/result_files.hpp"

#include <fcntl.h>
#include <thread>
#include "dispatch/signals.hpp"
#include "report/outcomes.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep {

void log_outdated(const Summary& summary) {
    if (const std::string outdated = describe_outdated(summary); !outdated.empty()) {
        log_warning(outdated);
    }
}

Results open_results(const std::filesystem::path& path, Results::Extent extent) {
    Results results(path, extent);
    log_warnings(results.warnings());
    log_outdated(results.summary());
    return results;
}

std::optional<Results> read_earlier_results(const std::filesystem::path& path) {
    const StorePaths paths(path);
    const auto file = File::open_if_present(paths.results, O_RDONLY);
    if ((!file || file->size() == 0) && !File::open_if_present(paths.journal, O_RDONLY)) {
        return std::nullopt;
    }
    Results results(path);
    results.refuse_unknown_columns();
    log_warnings(results.warnings());
    return results;
}

std::unique_ptr<Store> open_store(const std::filesystem::path& path, bool wait) {
    constexpr std::chrono::milliseconds pause_between_attempts{500};
    for (bool first = true; first || stop_signal() == 0; first = false) {
        try {
            auto store = std::make_unique<Store>(path);
            log_warnings(store->results().warnings());
            return store;
        } catch (const FileInUse&) {
            if (!wait) {
                throw;
            }
        }
        if (first) {
            log_info(printable(path.string()) +
                     ": waiting for another czsweep to finish writing it");
        }
        std::this_thread::sleep_for(pause_between_attempts);
    }
    return nullptr;
}

}  // namespace czsweep

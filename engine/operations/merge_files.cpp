#include "operations/merge_files.hpp"

#include <fmt/format.h>
#include <set>
#include <system_error>
#include "dispatch/signals.hpp"
#include "operations/result_files.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"
#include "store/merge.hpp"
#include "support/exit_status.hpp"
#include "support/input_error.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// The same for all names of a file, even if there is only its journal.
std::filesystem::path true_name(const std::filesystem::path& path) {
    std::error_code error;
    const auto whole = std::filesystem::absolute(StorePaths(path).results, error);
    const auto name = std::filesystem::weakly_canonical(whole, error);
    return error ? path : name;
}

std::filesystem::path without_companion_suffix(const std::string& name) {
    for (const auto suffix :
         {StorePaths::journal_suffix, StorePaths::draft_suffix, StorePaths::lock_suffix}) {
        if (name.ends_with(suffix)) {
            return name.substr(0, name.size() - suffix.size());
        }
    }
    return name;
}

std::set<std::filesystem::path> parts_in(const std::filesystem::path& folder) {
    std::set<std::filesystem::path> parts;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
        std::filesystem::path path = entry.path();
        if (path.extension() == StorePaths::journal_suffix) {
            path.replace_extension();
        }
        if (path.extension() == ".h5") {
            parts.insert(path);
        }
    }
    if (error) {
        throw FileError(folder, "read", error.value());
    }
    if (parts.empty()) {
        throw FileError(folder, "is a folder with no .h5 file or journal in it");
    }
    return parts;
}

/// The result files that the names stand for, each once. A folder stands for the `.h5` files in it,
/// those of which there is only a journal included, and a journal, draft or lock for its file.
std::vector<std::filesystem::path> find_parts(std::span<const std::string> names) {
    std::vector<std::filesystem::path> parts;
    std::set<std::filesystem::path> seen;
    for (const std::string& name : names) {
        std::error_code ignored;
        const bool is_folder = std::filesystem::is_directory(name, ignored);
        for (const auto& part :
             is_folder ? parts_in(name) : std::set{without_companion_suffix(name)}) {
            if (seen.insert(true_name(part)).second) {
                parts.push_back(part);
            }
        }
    }
    return parts;
}

/// True if any run is missing or has failed.
bool log_gaps(const Summary& summary, std::span<const RunNumber> runs) {
    const std::vector<Cause> failures = failure_causes(summary, runs);
    for (const Cause& cause : failures) {
        log_error(describe(cause));
    }
    std::vector<RunNumber> missing;
    for (const RunNumber number : runs) {
        if (summary.status(number) == Status::pending) {
            missing.push_back(number);
        }
    }
    if (!missing.empty()) {
        log_error(fmt::format("{} missing ({}), and stored as pending", runs_text(missing.size()),
                              ranges_of(missing)));
        log_info(
            "finish the shards and merge again, or let `czsweep run` complete this file; "
            "note that *.h5 does not match a killed shard's lone journal, and *.h5* does");
    }
    return !failures.empty() || !missing.empty();
}

}  // namespace

int merge_files(const MergeRequest& request) {
    const std::filesystem::path& output = request.output;
    const std::vector<std::filesystem::path> parts = find_parts(request.parts);
    for (const std::filesystem::path& part : parts) {
        if (true_name(part) == true_name(output)) {
            throw InputError(printable(part.string()),
                             "is both a part and the output; leave it out of the parts, as the "
                             "output keeps the runs that it has");
        }
    }

    catch_stop_signals();
    const MergeOptions options{log_warning, [] { return stop_signal() != 0; },
                               request.replace_outdated};
    const std::unique_ptr<Store> opened = open_store(output, request.wait);
    if (!opened) {
        return exit_signal_base + stop_signal();
    }
    Store& store = *opened;
    merge(parts, store, options);
    store.commit(options.should_stop);
    log_warnings(store.commit_warnings());
    if (stop_signal() != 0) {
        log_warning("interrupted; the same command resumes");
        return exit_signal_base + stop_signal();
    }

    const Summary& summary = store.summary();
    if (summary.size() == 0) {
        throw FileError(parts.front(), "holds no runs yet, so there is nothing to merge");
    }
    const std::vector<RunNumber> runs = all_runs(summary);
    log_info(fmt::format("{}: {}, from {} part{}", printable(output.string()),
                         describe(count_statuses(summary, runs)), parts.size(),
                         parts.size() == 1 ? "" : "s"));
    log_outdated(summary);
    return log_gaps(summary, runs) ? exit_runs_failed : exit_done;
}

}  // namespace czsweep

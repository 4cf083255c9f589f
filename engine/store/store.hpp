/// The one writer of a result file.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "store/hdf5_writer.hpp"
#include "store/lock.hpp"
#include "store/results.hpp"

namespace czsweep {

/// Results go to the journal at once. In idle moments their histories go on to a draft of the next
/// HDF5 file, which `commit` completes and renames. If the process dies at any point, the old file
/// and the journal together still hold everything.
///
/// Everything here throws `FileError`, after which the store may only be destroyed. One thread at a
/// time may use it.
class Store {
public:
    static constexpr std::chrono::milliseconds usual_patience{3000};

    /// Takes the lock, and reads what the file and its journal hold. Neither need exist.
    explicit Store(const std::filesystem::path& path);
    ~Store();

    [[nodiscard]] const std::filesystem::path& path() const { return paths_.results; }

    /// All that the files hold, with what has been added and recorded since.
    [[nodiscard]] const Results& results() const { return results_; }
    [[nodiscard]] const Summary& summary() const { return results_.summary(); }

    /// Returns the file's number for each of the sweep's runs.
    std::vector<RunNumber> add(const Sweep& sweep);

    /// Once this returns, the results survive a kill. Returns how many the catalog declined, in
    /// favour of what it had. It never waits for HDF5, which is far slower than the journal.
    std::size_t record(std::span<const RunResult> results);

    /// How many runs' histories the draft still lacks.
    [[nodiscard]] std::size_t backlog() const { return backlog_.size(); }

    /// Drafts histories until the backlog is short, or no longer than the one that the journal held
    /// at the start. A caller that does so after each `record` can always commit promptly.
    void catch_up();

    /// Does one small piece of deferred work: a sync, or one run's histories. Call it several times
    /// a second, and again at once while it returns true.
    bool work_ahead();

    /// Replaces the HDF5 file if anything has changed, and removes the journal. Only `summary`,
    /// `backlog` and `commit_warnings` may follow. Once `should_stop` is true it spends `patience`
    /// at most on histories; if some remain, the new file goes without them, the journal stays, and
    /// it returns false.
    bool commit(
        const std::function<bool()>& should_stop = [] { return false; },
        std::chrono::milliseconds patience = usual_patience);

    /// What the new file could not take over from the old one as it was, for the caller to log.
    [[nodiscard]] const std::vector<std::string>& commit_warnings() const {
        return commit_warnings_;
    }

private:
    using Clock = std::chrono::steady_clock;

    void adopt_orphans();
    void queue_all_histories();
    void take_over_journal();
    void discard_outdated_draft();
    void append(std::string_view bytes);
    void sync_if_due();
    void draft_next_history();
    Hdf5Writer& draft();
    [[nodiscard]] Catalog drafted_catalog() const;

    StorePaths paths_;
    WriterLock lock_;
    std::optional<File> old_file_;
    std::int64_t old_file_time_ = 0;  ///< Its modification time, when it was last looked at.
    Results results_;
    std::optional<File> journal_;
    std::uint64_t journal_end_ = 0;
    bool annotated_ = false;  ///< The old file has annotations, or may have gained some.
    std::vector<std::string> commit_warnings_;
    std::set<RunNumber> backlog_;  ///< Runs whose newer histories the draft lacks.
    std::size_t allowed_backlog_ = 0;
    std::string buffer_;
    std::optional<File> draft_file_;
    std::unique_ptr<Hdf5Writer> draft_;
    Clock::time_point drafted_ = Clock::now();  ///< When the draft last had every history.

    /// Syncs run on threads of their own, as results keep coming while the disk works.
    std::future<void> journal_sync_;
    std::future<void> draft_sync_;
    bool unsynced_ = false;
    Clock::time_point synced_ = Clock::now();
};

}  // namespace czsweep

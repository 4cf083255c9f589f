/// The one writer of a result file.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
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
    /// Takes the lock, and reads what the file and its journal hold. Neither need exist.
    explicit Store(const std::filesystem::path& path);
    ~Store();

    [[nodiscard]] const std::filesystem::path& path() const { return paths_.results; }
    [[nodiscard]] const Summary& summary() const { return results_.summary(); }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return results_.warnings(); }

    /// Returns the file's number for each of the sweep's runs.
    std::vector<RunNumber> add(const Sweep& sweep);

    /// Once this returns, the results survive a kill. Returns how many the catalog declined, in
    /// favour of what it had. Unless in a hurry, it then drafts histories until few are waiting.
    std::size_t record(std::span<const RunResult> results, bool in_a_hurry = false);

    /// Does one small piece of deferred work: a sync of the journal, or one run's histories. Call
    /// it several times a second, and again at once while it returns true.
    bool work_ahead();

    /// Replaces the HDF5 file if anything has changed, and removes the journal. Only `summary` may
    /// be called afterwards. Once `should_stop` is true it spends a few seconds more at most on
    /// histories; if some remain, it leaves the old file and the journal, and returns false.
    bool commit(const std::function<bool()>& should_stop = [] { return false; });

private:
    void append(std::string_view bytes);
    void sync_journal();
    void draft_next_history();
    Hdf5Writer& draft();

    StorePaths paths_;
    WriterLock lock_;
    Results results_;
    bool file_has_histories_ = false;
    std::unique_ptr<Hdf5Writer> draft_;
    bool unsynced_ = false;
    std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace czsweep

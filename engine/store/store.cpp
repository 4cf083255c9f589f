#include "store/store.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "store/journal.hpp"
#include "store/records.hpp"

namespace czsweep {
namespace {

/// A loss of power costs at most this much work. A kill costs none, as the kernel has the bytes.
constexpr std::chrono::seconds sync_interval{1};

/// With more histories than this still to draft, recording keeps pace with drafting, so that the
/// file can always be completed promptly.
constexpr std::size_t longest_backlog = 256;
constexpr std::chrono::seconds patience_when_stopping{3};

/// Checked before the lock is taken, so that nothing is created beside a folder or a device.
const StorePaths& writable(const StorePaths& paths) {
    if (File::open_if_present(paths.results, O_RDONLY) &&
        ::access(paths.results.c_str(), W_OK) != 0) {
        throw FileError(paths.results, "write", errno);
    }
    return paths;
}

}  // namespace

Store::Store(const std::filesystem::path& path)
    : paths_(path), lock_(writable(paths_)), results_(paths_) {
    if (results_.file_) {
        results_.refuse_unknown_columns();
        for (std::size_t number = 0; number < summary().size() && !file_has_histories_; ++number) {
            file_has_histories_ = summary().histories(number) != Histories::none;
        }
    }
    if (results_.journal_) {
        results_.journal_->truncate(results_.journal_end_);
    }
    ::unlink(paths_.draft.c_str());
}

Store::~Store() {
    draft_.reset();
    ::unlink(paths_.draft.c_str());
    if (results_.journal_ && results_.journal_end_ == 0) {
        ::unlink(paths_.journal.c_str());
    }
}

std::vector<RunNumber> Store::add(const Sweep& sweep) {
    Catalog::Addition addition = results_.catalog_.add(sweep);
    if (addition.changed) {
        std::string bytes;
        append_record(bytes, RecordKind::sweep, encode(sweep));
        append(bytes);
    }
    results_.adopt_orphans();
    return std::move(addition.numbers);
}

std::size_t Store::record(std::span<const RunResult> results, bool in_a_hurry) {
    std::string bytes;
    std::size_t declined = 0;
    const std::size_t backlog = std::max(results_.newer_histories_.size(), longest_backlog);
    for (const RunResult& result : results) {
        if (results_.enter(result, results_.journal_end_ + bytes.size())) {
            append_record(bytes, RecordKind::result, encode(result));
        } else {
            ++declined;
        }
    }
    if (!bytes.empty()) {
        append(bytes);
    }
    while (!in_a_hurry && results_.newer_histories_.size() > backlog) {
        work_ahead();
    }
    return declined;
}

void Store::append(std::string_view bytes) {
    if (!results_.journal_) {
        results_.journal_.emplace(paths_.journal, O_RDWR | O_CREAT | O_EXCL);
        sync_folder_of(paths_.journal);
    }
    results_.journal_->write(results_.journal_end_, bytes);
    results_.journal_end_ += bytes.size();
    unsynced_ = true;
}

void Store::sync_journal() {
    lock_.keep_alive();
    if (unsynced_ && std::chrono::steady_clock::now() - synced_ >= sync_interval) {
        results_.journal_->sync();
        unsynced_ = false;
        synced_ = std::chrono::steady_clock::now();
    }
}

bool Store::work_ahead() {
    sync_journal();
    if (!results_.newer_histories_.empty()) {
        draft_next_history();
    }
    return !results_.newer_histories_.empty();
}

void Store::draft_next_history() {
    const RunNumber number = results_.newer_histories_.begin()->first;
    draft().write_histories(results_.result(number));
    results_.newer_histories_.erase(number);
}

Hdf5Writer& Store::draft() {
    if (!draft_) {
        {
            const File copy(paths_.draft, O_WRONLY | O_CREAT | O_EXCL);
            // Copying bytes is far quicker than copying HDF5 objects; all but /runs is rewritten.
            if (file_has_histories_) {
                copy_contents(File(paths_.results, O_RDONLY), copy);
            }
        }
        draft_ = std::make_unique<Hdf5Writer>(paths_.draft);
    }
    return *draft_;
}

bool Store::commit(const std::function<bool()>& should_stop) {
    results_.adopt_orphans();
    if (!results_.journal_) {
        return true;
    }
    for (auto unhurried = std::chrono::steady_clock::now(); work_ahead();) {
        const auto now = std::chrono::steady_clock::now();
        if (!should_stop()) {
            unhurried = now;
        } else if (now - unhurried > patience_when_stopping) {
            results_.journal_->sync();
            return false;
        }
    }
    draft().finish(results_.catalog_);
    draft_.reset();
    replace_file(paths_.draft, paths_.results);
    results_.journal_.reset();
    ::unlink(paths_.journal.c_str());
    return true;
}

}  // namespace czsweep

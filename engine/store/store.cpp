#include "store/store.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "store/access.hpp"
#include "store/journal.hpp"
#include "store/records.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// A loss of power costs at most this much work. A kill costs none, as the kernel has the bytes.
constexpr std::chrono::seconds sync_interval{1};

/// Histories are drafted in bursts. After a run has had the processor's caches, the first takes
/// HDF5 several times as long as each of the next.
constexpr std::chrono::milliseconds draft_interval{250};

constexpr std::size_t short_backlog = 256;

/// Checked before the lock is taken, so that nothing is created beside a folder or a device.
const StorePaths& writable(const StorePaths& paths) {
    if (File::open_if_present(paths.results, O_RDONLY) &&
        ::access(paths.results.c_str(), W_OK) != 0) {
        throw FileError(paths.results, "write", errno);
    }
    return paths;
}

void start_sync(std::future<void>& sync, const File& file) {
    sync = std::async(std::launch::async, [&file] { file.sync(); });
}

/// Waits for a sync, if there is one, and passes on its error.
void finish_sync(std::future<void>& sync) {
    if (sync.valid()) {
        sync.get();
    }
}

bool is_running(const std::future<void>& sync) {
    return sync.valid() && sync.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
}

}  // namespace

Store::Store(const std::filesystem::path& path)
    : paths_(path),
      lock_(writable(paths_)),
      old_file_(File::open_if_present(paths_.results, O_RDONLY)),
      old_file_time_(old_file_ ? old_file_->modification_time() : 0),
      results_(Results::for_writer(paths_)) {
    results_.refuse_unknown_columns();
    annotated_ = !results_.annotations().empty();
    ::unlink(paths_.draft.c_str());
    if (results_.has_journal()) {
        take_over_journal();
    }
    queue_all_histories();
    allowed_backlog_ = backlog();
}

Store::~Store() {
    draft_.reset();
    ::unlink(paths_.draft.c_str());
    if (journal_ && journal_end_ == 0) {
        ::unlink(paths_.journal.c_str());
    }
}

std::vector<RunNumber> Store::add(const Sweep& sweep) {
    Catalog::Addition addition = results_.add(sweep);
    if (addition.changed) {
        // The summary has the runs ready, where a plan would work each one out again.
        Sweep stored = sweep;
        stored.run = [&](std::size_t i) { return summary().run(addition.numbers[i]); };
        std::string bytes;
        if (!sweep.definitions.all().empty()) {
            append_record(bytes, RecordKind::definitions,
                          [&] { encode(bytes, sweep.definitions); });
        }
        append_record(bytes, RecordKind::sweep, [&] { encode(bytes, stored); });
        append(bytes);
    }
    adopt_orphans();
    return std::move(addition.numbers);
}

std::size_t Store::record(std::span<const RunResult> results) {
    buffer_.clear();
    std::size_t declined = 0;
    for (const RunResult& result : results) {
        const std::uint64_t offset = journal_end_ + buffer_.size();
        if (results_.enter(result, offset)) {
            append_record(buffer_, RecordKind::result, [&] { encode(buffer_, result); });
            const auto newer = results_.newer_histories().find(result.number);
            if (newer != results_.newer_histories().end() && newer->second == offset) {
                backlog_.insert(result.number);
            }
        } else {
            ++declined;
        }
    }
    if (!buffer_.empty()) {
        append(buffer_);
    }
    return declined;
}

void Store::catch_up() {
    for (sync_if_due(); backlog() > std::max(allowed_backlog_, short_backlog);) {
        draft_next_history();
    }
    allowed_backlog_ = std::min(allowed_backlog_, backlog());
}

bool Store::work_ahead() {
    sync_if_due();
    if (backlog() == 0 || Clock::now() - drafted_ < draft_interval) {
        return false;
    }
    draft_next_history();
    if (backlog() == 0) {
        drafted_ = Clock::now();
    }
    return backlog() > 0;
}

bool Store::commit(const std::function<bool()>& should_stop, std::chrono::milliseconds patience) {
    adopt_orphans();
    if (!journal_) {
        return true;
    }
    discard_outdated_draft();
    for (auto unhurried = Clock::now(); backlog() > 0; draft_next_history()) {
        if (!should_stop()) {
            unhurried = Clock::now();
        } else if (Clock::now() - unhurried >= patience) {
            break;
        }
    }
    const bool whole = backlog() == 0;
    if (whole) {
        draft().finish(results_.catalog());
    } else {
        journal_->sync();
        draft().finish(drafted_catalog());
    }
    for (const std::string& warning : draft_->warnings()) {
        commit_warnings_.push_back(printable(paths_.results.string()) + ": " + warning);
    }
    draft_.reset();
    if (std::string warning = copy_access(paths_, *draft_file_); !warning.empty()) {
        commit_warnings_.push_back(std::move(warning));
    }
    finish_sync(journal_sync_);
    finish_sync(draft_sync_);
    replace_file(*draft_file_, paths_.results);
    if (whole) {
        journal_.reset();
        results_.set_journal(std::nullopt);
        ::unlink(paths_.journal.c_str());
    }
    return whole;
}

void Store::adopt_orphans() {
    for (const RunNumber number : results_.adopt_orphans()) {
        if (results_.newer_histories().contains(number)) {
            backlog_.insert(number);
        }
    }
}

void Store::queue_all_histories() {
    for (const auto& [number, offset] : results_.newer_histories()) {
        backlog_.insert(backlog_.end(), number);
    }
}

// A colleague's journal may be read-only here, if it is older than the result file's permissions.
void Store::take_over_journal() {
    if (::access(paths_.journal.c_str(), W_OK) != 0 && errno == EACCES) {
        const File copy = create_beside(paths_, paths_.draft, O_WRONLY);
        copy_contents(File(paths_.journal, O_RDONLY), copy);
        replace_file(copy, paths_.journal);
    }
    journal_.emplace(paths_.journal, O_RDWR);
    results_.set_journal(journal_->duplicate());
    journal_end_ = results_.intact_journal_length();
    journal_->truncate(journal_end_);
    copy_access(paths_, *journal_);
}

// A notebook may have annotated the old file since the draft was copied from it. The journal still
// holds all that the draft has gained.
void Store::discard_outdated_draft() {
    if (results_.file() == nullptr || !old_file_ ||
        old_file_->modification_time() == old_file_time_) {
        return;
    }
    annotated_ = true;
    draft_.reset();
    finish_sync(draft_sync_);
    draft_file_.reset();
    ::unlink(paths_.draft.c_str());
    queue_all_histories();
}

void Store::append(std::string_view bytes) {
    if (!journal_) {
        journal_ = create_beside(paths_, paths_.journal, O_RDWR);
        results_.set_journal(journal_->duplicate());
        sync_folder_of(paths_.journal);
    }
    journal_->write(journal_end_, bytes);
    journal_end_ += bytes.size();
    unsynced_ = true;
}

void Store::sync_if_due() {
    lock_.keep_alive();
    if (!unsynced_ || Clock::now() - synced_ < sync_interval) {
        return;
    }
    finish_sync(journal_sync_);
    start_sync(journal_sync_, *journal_);
    unsynced_ = false;
    synced_ = Clock::now();
    // Nothing depends on this one, but it leaves `commit` less to wait for.
    if (draft_file_ && !is_running(draft_sync_)) {
        finish_sync(draft_sync_);
        start_sync(draft_sync_, *draft_file_);
    }
}

void Store::draft_next_history() {
    sync_if_due();
    draft().write_histories(results_.result(*backlog_.begin()));
    backlog_.erase(backlog_.begin());
}

Hdf5Writer& Store::draft() {
    if (!draft_) {
        draft_file_ = create_beside(paths_, paths_.draft, O_WRONLY);
        // Copying bytes is far quicker than copying HDF5 objects; all but /runs and the annotations
        // is rewritten.
        const Hdf5Reader* file = results_.file();
        if (file != nullptr && old_file_ && (annotated_ || file->has_histories())) {
            copy_contents(*old_file_, *draft_file_);
        }
        draft_ = std::make_unique<Hdf5Writer>(paths_.draft);
    }
    return *draft_;
}

// A run of the backlog keeps the row that goes with its histories in the old file, if it has any
// there. Otherwise it has its new results, and no histories.
Catalog Store::drafted_catalog() const {
    const Summary before = results_.file() != nullptr ? results_.file()->summary() : Summary();
    Summary drafted = summary();
    for (const RunNumber number : backlog_) {
        if (number < before.size() && before.histories(number) != Histories::none) {
            drafted.set(before.result(number));
        } else {
            RunResult bare = drafted.result(number);
            bare.row[column_index("histories")] = static_cast<double>(Histories::none);
            drafted.set(bare);
        }
    }
    return {results_.catalog().inputs(), results_.catalog().grids(), std::move(drafted)};
}

}  // namespace czsweep

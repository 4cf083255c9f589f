#include "store/results.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "store/cautions.hpp"
#include "store/journal.hpp"
#include "store/lock.hpp"
#include "store/records.hpp"
#include "support/bytes.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

void refuse_to_lose(const std::vector<std::string>& unknown, const std::filesystem::path& file) {
    if (!unknown.empty()) {
        throw FileError(file, "has the column " + in_quotes(unknown.front()) +
                                  ", which this czsweep would lose; use the release that wrote it "
                                  "or, if the array is your own, move it to a group of your own");
    }
}

/// A journal does not say which release wrote it, so it may lack some keys and cautions.
RunResult journalled_result(std::string_view payload) {
    RunResult result = decode_result(payload);
    add_missing_ramp(result.row);
    update_cautions(result);
    return result;
}

Sweep journalled_sweep(std::string_view payload) {
    Sweep sweep = decode_sweep(payload);
    sweep.run = [decoded = sweep.run](std::size_t index) {
        Run run = decoded(index);
        add_missing_ramp(run.values);
        return run;
    };
    return sweep;
}

}  // namespace

Results::Results(const std::filesystem::path& path, Extent extent)
    : paths_(path), live_writer_(is_being_written(paths_)) {
    load(extent);
    if (!file_ && !journal_ && !live_writer_) {
        const File empty(paths_.results, O_RDONLY);
        throw FileError(empty.path(), "is empty, and not a czsweep result file");
    }
    adopt_orphans();
}

Results Results::for_writer(const StorePaths& paths) {
    Results results(paths);
    results.load(Extent::everything);
    return results;
}

void Results::load(Extent extent) {
    // The journal first: a writer replaces the HDF5 file and then removes the journal, so in this
    // order no run can slip between the two.
    journal_ = File::open_if_present(paths_.journal, O_RDONLY);
    const auto existing = File::open_if_present(paths_.results, O_RDONLY);
    if (existing && existing->size() > 0) {
        file_ = std::make_unique<Hdf5Reader>(paths_.results);
        Summary stored = file_->summary();
        const std::size_t size = stored.size();
        catalog_ = extent == Extent::summary
                       ? Catalog({}, {}, std::move(stored))
                       : Catalog(file_->inputs(), file_->grids(size), std::move(stored));
    }
    if (journal_) {
        replay_journal();
    }
}

void Results::replay_journal() {
    const auto visit = [&](RecordKind kind, std::string_view payload, std::uint64_t offset) {
        try {
            if (kind == RecordKind::sweep) {
                catalog_.add(journalled_sweep(payload));
            } else if (kind == RecordKind::definitions) {
                catalog_.define(decode_definitions(payload));
            } else if (kind == RecordKind::result) {
                RunResult result = journalled_result(payload);
                if (const auto number = catalog_.find(result.run())) {
                    result.number = *number;
                    enter(result, offset);
                } else {
                    orphans_.emplace_back(result.number, offset);
                }
            } else {
                return false;
            }
            return true;
        } catch (const MalformedBytes&) {
            return false;
        } catch (const UnknownColumn& error) {
            throw FileError(paths_.journal, error.what());
        }
    };
    const JournalScan scan = scan_journal(*journal_, visit);
    intact_journal_length_ = scan.end;

    const std::string name = printable(paths_.journal.string());
    if (!scan.damage.empty()) {
        std::uint64_t bytes = 0;
        for (const JournalScan::Damage& damage : scan.damage) {
            bytes += damage.length;
        }
        warnings_.push_back(
            fmt::format("{}: {} damaged bytes were skipped, the first at byte {}; the intact "
                        "records are kept, and any runs that were lost count as pending",
                        name, bytes, scan.damage.front().offset));
    }
    if (scan.torn_bytes > 0 && !live_writer_) {
        warnings_.push_back(
            fmt::format("{}: dropped a torn tail of {} bytes, left by a write that was cut short",
                        name, scan.torn_bytes));
    }
}

bool Results::enter(const RunResult& result, std::uint64_t offset) {
    const bool had_histories = summary().histories(result.number) != Histories::none;
    // A journal can outlive the file that took some of its histories. `seconds` is in the row, so
    // equal rows are from the same solving.
    const bool repeated = had_histories && std::ranges::equal(summary().result(result.number).row,
                                                              result.row, same_value);
    if (!catalog_.record(result)) {
        return false;
    }
    if (!repeated && (had_histories || result.histories() != Histories::none)) {
        newer_histories_[result.number] = offset;
    }
    return true;
}

std::vector<RunNumber> Results::adopt_orphans() {
    std::vector<RunNumber> adopted;
    std::sort(orphans_.begin(), orphans_.end());
    for (const auto& [old_number, offset] : std::exchange(orphans_, {})) {
        RunResult orphan = journalled_result(read_record(*journal_, offset));
        orphan.number = catalog_.add(orphan.run());
        if (enter(orphan, offset)) {
            adopted.push_back(orphan.number);
        }
    }
    return adopted;
}

void Results::refuse_unknown_columns() const {
    if (file_) {
        refuse_to_lose(file_->unknown_columns(), paths_.results);
    }
}

void Results::refuse_unknown_series(RunNumber number) const {
    if (summary().histories(number) != Histories::none && !newer_histories_.contains(number)) {
        refuse_to_lose(file_->unknown_series(number), paths_.results);
    }
}

std::vector<std::string> Results::annotations() const {
    return file_ ? file_->annotations() : std::vector<std::string>();
}

RunResult Results::result(RunNumber number) const {
    RunResult whole = summary().result(number);
    if (const auto newer = newer_histories_.find(number); newer != newer_histories_.end()) {
        whole.series = decode_result(read_record(*journal_, newer->second)).series;
    } else if (whole.histories() != Histories::none) {
        whole.series = file_->series(number);
    }
    return whole;
}

}  // namespace czsweep

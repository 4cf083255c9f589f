/// The runs of a sweep, whether it is finished, running or killed: the HDF5 file and its journal.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "store/catalog.hpp"
#include "store/hdf5_reader.hpp"
#include "store/paths.hpp"
#include "support/file.hpp"

namespace czsweep {

/// A snapshot, which takes no lock and changes no file. Throws `FileError`.
class Results {
public:
    enum class Extent : std::int8_t {
        summary,     ///< Of the HDF5 file, only /summary is read.
        everything,  ///< The catalog has the file's inputs and grids too.
    };

    explicit Results(const std::filesystem::path& path, Extent extent = Extent::summary);

    [[nodiscard]] const Catalog& catalog() const { return catalog_; }
    [[nodiscard]] const Summary& summary() const { return catalog_.summary(); }

    /// The run's row, and its histories, which are read now.
    [[nodiscard]] RunResult result(RunNumber number) const;

    /// What was wrong with the journal, for the caller to log.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    /// Throws if the file has a later release's column, which a copy of its runs would lack.
    void refuse_unknown_columns() const;
    /// The same for the arrays of one run's histories.
    void refuse_unknown_series(RunNumber number) const;

    /// What other programs have added to the HDF5 file, apart from its histories, by name.
    [[nodiscard]] std::vector<std::string> annotations() const;

    [[nodiscard]] bool has_journal() const { return journal_.has_value(); }
    [[nodiscard]] bool has_live_writer() const { return live_writer_; }

    /// The HDF5 file, or null if there is none yet.
    [[nodiscard]] const Hdf5Reader* file() const { return file_.get(); }

    /// Where the journal's last intact record ended when it was read.
    [[nodiscard]] std::uint64_t intact_journal_length() const { return intact_journal_length_; }

    /// Where the journal holds runs whose histories supersede what the HDF5 file has.
    [[nodiscard]] const std::map<RunNumber, std::uint64_t>& newer_histories() const {
        return newer_histories_;
    }

    // With the rest, a `Store` keeps its snapshot in step with what it writes.

    /// Reads everything. Either file may be missing. Orphans wait for `adopt_orphans`.
    [[nodiscard]] static Results for_writer(const StorePaths& paths);

    Catalog::Addition add(const Sweep& sweep) { return catalog_.add(sweep); }

    /// Enters a result that lies at `offset` in the journal. False if the catalog declines it.
    bool enter(const RunResult& result, std::uint64_t offset);

    /// Enters the orphans: results whose sweep's record was damaged. Adds their runs if need be,
    /// and returns the numbers of those that the catalog took.
    std::vector<RunNumber> adopt_orphans();

    /// The journal has been created, replaced by a copy, or removed.
    void set_journal(std::optional<File> journal) { journal_ = std::move(journal); }

private:
    explicit Results(StorePaths paths) : paths_(std::move(paths)) {}

    void load(Extent extent);
    void replay_journal();

    StorePaths paths_;
    std::unique_ptr<Hdf5Reader> file_;
    std::optional<File> journal_;
    std::uint64_t intact_journal_length_ = 0;
    Catalog catalog_;
    std::map<RunNumber, std::uint64_t> newer_histories_;
    bool live_writer_ = false;
    /// Pairs of the number that a run had and its offset in the journal.
    std::vector<std::pair<RunNumber, std::uint64_t>> orphans_;
    std::vector<std::string> warnings_;
};

}  // namespace czsweep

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
#include "store/file.hpp"
#include "store/hdf5_reader.hpp"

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

protected:
    /// For `Store`, which takes the lock before it loads.
    explicit Results(StorePaths paths) : paths_(std::move(paths)) {}

    /// Either file may be missing. Orphans wait.
    void load(Extent extent);

    /// Enters a result that lies at `offset` in the journal. False if the catalog declines it.
    bool enter(const RunResult& result, std::uint64_t offset);

    /// Enters the results whose sweep's record was damaged, adding their runs if need be.
    void adopt_orphans();

    StorePaths paths_;
    std::unique_ptr<Hdf5Reader> file_;
    std::optional<File> journal_;
    std::uint64_t journal_end_ = 0;
    Catalog catalog_;
    /// Where the journal holds runs whose histories supersede what the HDF5 file has.
    std::map<RunNumber, std::uint64_t> newer_histories_;

private:
    void replay_journal();

    bool live_writer_ = false;
    /// Pairs of the number that a run had and its offset in the journal.
    std::vector<std::pair<RunNumber, std::uint64_t>> orphans_;
    std::vector<std::string> warnings_;
};

}  // namespace czsweep

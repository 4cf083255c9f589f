/// Reads a result file. docs/result-file.md gives the layout.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "store/catalog.hpp"

namespace H5 {
class DataSet;
class Group;
class H5File;
}  // namespace H5

namespace czsweep {

/// These two throw HDF5's exceptions.
[[nodiscard]] Input read_input(const H5::DataSet& dataset);
[[nodiscard]] Grid read_grid(const H5::Group& group);

/// Everything here throws `FileError`.
class Hdf5Reader {
public:
    /// Refuses a file that is not ours or has a newer format.
    explicit Hdf5Reader(std::filesystem::path path);
    ~Hdf5Reader();

    /// Reads /summary, with the messages, series and paths that it refers to.
    [[nodiscard]] Summary summary() const;
    [[nodiscard]] std::vector<Input> inputs() const;
    [[nodiscard]] std::vector<Grid> grids(std::size_t run_count) const;
    [[nodiscard]] std::vector<std::string> annotations() const;
    [[nodiscard]] bool has_histories() const;
    [[nodiscard]] Series series(RunNumber number) const;

    /// Columns of /summary that this release does not know, and so would drop in a rewrite.
    [[nodiscard]] std::vector<std::string> unknown_columns() const;
    /// The same for the arrays of a run that has histories.
    [[nodiscard]] std::vector<std::string> unknown_series(RunNumber number) const;

private:
    std::filesystem::path path_;
    std::unique_ptr<H5::H5File> file_;
};

}  // namespace czsweep

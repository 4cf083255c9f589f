/// Writes a result file under a temporary name. docs/result-file.md gives the layout.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "store/catalog.hpp"

namespace H5 {
class H5File;
}

namespace czsweep {

/// Everything here throws `FileError`. HDF5 can crash while it closes a file that it failed to
/// write, so such a draft is never closed, and a program that meets a `FileError`
/// must leave by `std::_Exit`: HDF5's exit handler would close it.
class Hdf5Writer {
public:
    /// `draft` is either empty or a copy of a result file, whose histories and annotations then
    /// stay.
    explicit Hdf5Writer(std::filesystem::path draft);
    ~Hdf5Writer();

    /// Writes, replaces or removes the run's histories, according to what the result holds.
    void write_histories(const RunResult& result);

    /// Writes all the rest, and closes the file.
    void finish(const Catalog& catalog);

    /// Of the annotations whose paths have changed.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

private:
    template <class Work>
    void attempt(const Work& work);

    std::filesystem::path path_;
    std::unique_ptr<H5::H5File> file_;
    std::vector<std::string> warnings_;
    bool failed_ = false;
};

}  // namespace czsweep

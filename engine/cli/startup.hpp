/// Protects the result files from the state in which the process was started.
#pragma once

namespace czsweep::cli {

/// Gives /dev/null to standard input, output and error if they are closed. A file that is opened
/// later would take their place, and the log would be written into it. Returns whether standard
/// output was open. Throws `FileError`.
bool fill_standard_descriptors();

/// Starts the program afresh without HDF5_USE_FILE_LOCKING, if that turns HDF5's locks on. The
/// variable overrides the program's own setting, and HDF5 reads it before `main`.
void restart_without_hdf5_locks(char** argv);

}  // namespace czsweep::cli

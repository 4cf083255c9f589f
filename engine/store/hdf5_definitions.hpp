/// The groups /creeps and /load_paths of a result file. Both functions throw HDF5's exceptions.
#pragma once

#include <H5Cpp.h>

#include "schema/definitions.hpp"

namespace czsweep::hdf5 {

void write_definitions(const H5::Group& root, const Definitions& definitions);

[[nodiscard]] Definitions read_definitions(const H5::Group& root);

}  // namespace czsweep::hdf5

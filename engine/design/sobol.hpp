/// Scrambled Sobol points.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace czsweep::design {

/// One coordinate, strictly between 0 and 1, of the first `count` points. It depends neither on
/// `count` nor on how many coordinates there are. Stored runs are matched by values drawn from it,
/// so it must be the same on every machine and in every release.
[[nodiscard]] std::vector<double> sobol_coordinate(std::size_t coordinate, std::size_t count,
                                                   std::uint64_t seed);

}  // namespace czsweep::design

/// The reader of each format. Those of input files return nothing for a file of another format.
#pragma once

#include <optional>
#include <span>

#include "prony/series.hpp"

namespace czsweep::prony {

/// The shear terms of `TB,PRONY` and its `TBDATA`.
[[nodiscard]] std::optional<WrittenSeries> read_ansys(std::span<const Line> lines,
                                                      const Request& request);

/// The shear terms of `*Viscoelastic, time=PRONY`.
[[nodiscard]] std::optional<WrittenSeries> read_abaqus(std::span<const Line> lines,
                                                       const Request& request);

[[nodiscard]] WrittenSeries read_table(std::span<const Line> lines, const Request& request);

}  // namespace czsweep::prony

/// Smooth functions on the line ahead of the zone, held at interpolation nodes on panels that widen
/// with distance.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "published/gauss_nodes.hpp"

namespace czsweep::published {

/// Offsets from `near` to `far`. Interpolation is in 1/x, so `far` may be infinite.
struct Panel {
    double near = 0;
    double far = std::numeric_limits<double>::infinity();

    [[nodiscard]] double fraction_at(double offset) const;
    [[nodiscard]] double offset_at(double fraction) const;
    bool operator==(const Panel&) const = default;
};

/// The functions come in rows, with one row for each node of each panel.
struct PanelTable {
    std::vector<Panel> panels;   ///< The farthest first.
    std::vector<double> values;  ///< In the same order. A row is 1 or `lanes` long.

    /// Drops the panels that end before `tip`, and halves the others until they resolve a
    /// singularity at `source`. Tables that began with the same panel then have the same panels,
    /// if neither has been refined for a later source or tip.
    void refine(double source, double tip);

    /// The index of the panel that holds `offset`.
    [[nodiscard]] std::size_t find(double offset) const;

    /// The rows of one panel.
    [[nodiscard]] std::span<const double> rows(std::size_t index) const;
};

}  // namespace czsweep::published

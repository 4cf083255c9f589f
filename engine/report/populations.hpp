/// The samples of each combination of a grid's other axes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/catalog.hpp"

namespace czsweep {

struct Population {
    std::string grid;             ///< Its name under /grids.
    std::vector<KeyIndex> keys;   ///< Those that the grid gives, apart from the sampled ones.
    std::vector<RunNumber> runs;  ///< By sample.
    std::string latest_grid{};    ///< The one that has since taken its grid's name, if any has.
};

/// Those of every sampled grid, or only of the one named `grid`. One that is the start of another,
/// as after `samples` was raised, is left out. Throws `InputError` for an unknown grid.
[[nodiscard]] std::vector<Population> populations_of(const Catalog& catalog,
                                                     const std::string& grid = "");

/// Keeps those that meet the conditions of `runs_where`. A condition that would keep only some of a
/// population biases it, and throws `InputError`, unless it is on `sample`.
void keep_where(std::vector<Population>& populations, const Summary& summary,
                std::span<const std::string> conditions);

}  // namespace czsweep

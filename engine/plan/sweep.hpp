/// The structure of a sweep: which keys each grid has, and which of them advance together.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "plan/tested_range.hpp"
#include "schema/keys.hpp"

namespace czsweep::planning {

/// A key with its values still unread.
struct Setting {
    KeyIndex key = 0;
    Entry entry{};
};

struct GridOutline {
    std::string name;
    const YamlNode* node = nullptr;  ///< The place for errors about the grid as a whole.
    std::vector<std::vector<Setting>> axes;

    /// Null for a key that was not given.
    [[nodiscard]] const Setting* find(KeyIndex key) const;
};

struct SweepOutline {
    std::optional<std::string> name;
    Histories histories = Histories::tips;
    TestedRange tested;
    std::vector<GridOutline> grids;
};

/// Checks the keys of a sweep file. An override replaces its key in every grid, or adds it.
[[nodiscard]] SweepOutline outline_sweep(const YamlNode& root, std::span<const Entry> overrides);

/// The same for a sweep that is given as arguments alone. `whole` stands for them in messages.
[[nodiscard]] SweepOutline outline_arguments(const YamlNode& whole,
                                             std::span<const Entry> arguments);

}  // namespace czsweep::planning

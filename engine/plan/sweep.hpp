/// The structure of a sweep: which keys each grid has, and which of them advance together.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "plan/tested_range.hpp"
#include "schema/keys.hpp"

namespace czsweep::planning {

inline constexpr std::array<std::string_view, 7> top_keys = {
    "name", "grid", "grids", "histories", "tested", "creeps", "load_paths"};

/// A key with its values still unread.
struct Setting {
    KeyIndex key = 0;
    Entry entry{};
};

/// `samples` and `seed`, still unread.
struct SamplingEntries {
    std::optional<Entry> samples;
    std::optional<Entry> seed;
};

struct GridOutline {
    std::string name;
    const YamlNode* node = nullptr;  ///< The place for errors about the grid as a whole.
    /// An implied key leads its axis, with the entry of the first key that implies it.
    std::vector<std::vector<Setting>> axes;
    std::size_t samples = 0;
    std::uint64_t seed = 0;

    /// Null for a key that was not given.
    [[nodiscard]] const Setting* find(KeyIndex key) const;
};

struct SweepOutline {
    std::optional<std::string> name;
    Histories histories = Histories::tips;
    TestedRange tested;
    std::vector<GridOutline> grids;
    SamplingEntries sampling;  ///< From the overrides, for every grid.
    /// For `creep` and `load_path`, the entries of `creeps` and `load_paths`, still unread.
    std::array<std::vector<Entry>, keys.size()> named;
    std::filesystem::path folder;  ///< Where the paths in the sweep file start.
    std::vector<std::string> warnings;
};

/// The name of a sweep, a grid, a series or a path. Throws `InputError`.
[[nodiscard]] std::string read_name(const YamlNode& node);

/// Checks the keys of a sweep file. An override replaces its key in every grid, or adds it,
/// in place of any rivals.
[[nodiscard]] SweepOutline outline_sweep(const YamlNode& root, std::span<const Entry> overrides);

/// The same for a sweep that is given as arguments alone. `whole` stands for them in messages.
[[nodiscard]] SweepOutline outline_arguments(const YamlNode& whole,
                                             std::span<const Entry> arguments);

}  // namespace czsweep::planning

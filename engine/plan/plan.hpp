/// From a sweep file to its runs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "czsweep/solver.hpp"
#include "plan/run_index.hpp"
#include "plan/tested_range.hpp"
#include "schema/run.hpp"
#include "support/input_error.hpp"

namespace czsweep {

/// The values that one key takes along an axis, as in `Run`: physical ones are in SI, and NaN
/// stands for `h: auto` and `t_end: none`.
struct Coordinate {
    KeyIndex key = 0;
    std::vector<double> values;
};

/// One dimension of a grid. No position along it repeats another.
struct Axis {
    std::vector<Coordinate> coordinates;  ///< One, or under `zip` several of equal length.

    [[nodiscard]] std::size_t size() const { return coordinates.front().values.size(); }
};

struct Grid {
    /// "grid" for a lone grid. Otherwise the user's text: valid UTF-8, not empty, and free of
    /// control characters, but it may hold slashes, dots or quotes.
    std::string name;
    /// Every key that the user gave, in order. A single value makes an axis of length 1.
    std::vector<Axis> axes;
    /// The index in the plan of the run at each point, the last axis varying fastest.
    std::vector<std::uint32_t> runs;
    std::uint32_t first_point = 0;  ///< The number of points in the grids before this one.
};

struct Plan {
    std::string name;  ///< The sweep's `name`, or else its file's stem.
    std::string text;  ///< The sweep file, as UTF-8.
    Histories histories = Histories::tips;
    std::vector<Grid> grids;
    std::vector<std::string> warnings;  ///< For the caller to log. One covers all beta >= b.
    /// For each run, the point at which it first appears, counting through the grids in turn.
    std::vector<std::uint32_t> first_points;
    RunIndex index;           ///< From each `run_identity` to the run.
    Definitions definitions;  ///< The series and paths that the grids name.
    /// For each series that was read from a file, a KEY=VALUE for `--set` that holds its terms.
    std::vector<std::string> file_overrides;

    planning::TestedRange
        tested{};  ///< For the loads that are found, which `warnings` cannot cover.

    /// The number of distinct runs, those out of range included.
    [[nodiscard]] std::size_t size() const { return first_points.size(); }

    /// Runs are numbered in order of first appearance. Each is built on demand, in a fraction of a
    /// microsecond, so a plan takes about 32 bytes a run. Safe to call from several threads.
    [[nodiscard]] Run run(std::size_t number) const;
};

/// Reads a sweep file. Each override is the KEY=VALUE of a `--set`. Throws `InputError`, also for a
/// file that is missing.
[[nodiscard]] Plan plan_file(const std::filesystem::path& file,
                             std::span<const std::string> overrides = {});

/// The same for a file's bytes. `file_name` is for messages, the default name and the folder of
/// any files that the sweep names.
[[nodiscard]] Plan plan_text(std::string_view bytes, const std::string& file_name,
                             std::span<const std::string> overrides = {});

/// The plan of `czsweep solve KEY=VALUE...`: one run, which is in range. Throws `InputError`.
[[nodiscard]] Plan plan_point(std::span<const std::string> assignments);

}  // namespace czsweep

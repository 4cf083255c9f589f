/// All that a result file holds apart from histories, and the rules by which it grows.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "plan/plan.hpp"
#include "store/summary.hpp"

namespace czsweep {

/// A sweep file, and the occasion on which it was first run.
struct Input {
    std::string name;
    std::string text;
    std::string overrides;  ///< The KEY=VALUE of each `--set`, one a line.
    std::string command;
    std::string created;  ///< In ISO 8601.
};

/// Runs to add to a file, with the grids and inputs that they come from.
struct Sweep {
    std::vector<Input> inputs;
    std::vector<Grid> grids;  ///< Their `runs` are indices for `run`.
    std::size_t size = 0;
    std::function<Run(std::size_t)> run;
    const RunIndex* index = nullptr;  ///< Of those runs, if there is one at hand.
    Definitions definitions{};        ///< Those that the runs refer to.
};

/// A catalog holds no two inputs, and no two grids, that are the same.
[[nodiscard]] bool same(const Input& one, const Input& other);
[[nodiscard]] bool same(const Grid& one, const Grid& other);

/// The sweep refers to the plan, which must outlive it.
[[nodiscard]] Sweep sweep_of(const Plan& plan, const std::vector<std::string>& overrides,
                             const std::string& command);

/// Whether a grid read from a file has one run for each point, each below `run_count`.
[[nodiscard]] bool is_valid(const Grid& grid, std::size_t run_count);

/// Adding a sweep or a result for a second time changes nothing, so a journal can be replayed onto
/// a file that already holds it.
class Catalog {
public:
    Catalog() = default;
    Catalog(std::vector<Input> inputs, std::vector<Grid> grids, Summary summary);

    /// Both lists end with the latest. Grids from different sweeps may share a name.
    [[nodiscard]] const std::vector<Input>& inputs() const { return inputs_; }
    [[nodiscard]] const std::vector<Grid>& grids() const { return grids_; }
    [[nodiscard]] const Summary& summary() const { return summary_; }

    struct Addition {
        std::vector<RunNumber> numbers;  ///< For each of the sweep's runs.
        bool changed = false;
    };

    /// Runs that are new get the next numbers, and start as pending or out of range.
    Addition add(const Sweep& sweep);
    RunNumber add(const Run& run);
    void define(const Definitions& latest) { summary_.define(latest); }

    [[nodiscard]] std::optional<RunNumber> find(const Run& run);

    /// Stores a result under its number, unless that would lose something: a good result gives way
    /// neither to a time-out nor, within one revision of the solver, to a failure or to fewer
    /// histories. True if it was stored.
    bool record(const RunResult& result);

private:
    void index_runs();
    RunNumber append(const Run& run);
    std::vector<RunNumber> add_runs(const Sweep& sweep);

    std::vector<Input> inputs_;
    std::vector<Grid> grids_;
    Summary summary_;
    RunIndex numbers_;  ///< Of the first runs, until `index_runs` brings it up to date.
};

}  // namespace czsweep

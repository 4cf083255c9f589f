/// How a set of runs turned out, in words.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "store/summary.hpp"

namespace czsweep {

/// Indexed by `Status`.
using StatusCounts = std::array<std::size_t, status_names.size()>;

[[nodiscard]] StatusCounts count_statuses(const Summary& summary, std::span<const RunNumber> runs);

/// "1 run" or "3 runs".
[[nodiscard]] std::string runs_text(std::size_t count);

/// "0-2, 7", cut short after a few ranges.
[[nodiscard]] std::string ranges_of(std::span<const RunNumber> runs);

/// "16 ok, 2 out_of_range".
[[nodiscard]] std::string describe(const StatusCounts& counts);

/// Runs with one kind of caution, or that failed alike, with messages that differ at most in their
/// numbers.
struct Cause {
    Status status = Status::failed;
    std::vector<RunNumber> runs{};
    RunNumber quoted = 0;  ///< The worst run, if they have such an order, or else the first.
    double severity = not_applicable;  ///< Of that run.
    std::string text{};                ///< Its failure or caution.
    bool texts_vary = false;           ///< Whether any other run's differs from it.
};

/// The causes of the failures, or of the cautions that good runs carry; the commonest first. A run
/// counts under each of its cautions.
[[nodiscard]] std::vector<Cause> failure_causes(const Summary& summary,
                                                std::span<const RunNumber> runs);

/// The same for the searches whose life no value gives.
[[nodiscard]] std::vector<Cause> out_of_reach_causes(const Summary& summary,
                                                     std::span<const RunNumber> runs);
[[nodiscard]] std::vector<Cause> caution_causes(const Summary& summary,
                                                std::span<const RunNumber> runs);

/// "4 runs failed (0-2, 7): " and the cause's text.
[[nodiscard]] std::string describe(const Cause& cause);

/// ", and --retry-failed ..." if another try could end differently for any of these runs. The same
/// solver fails in the same way every time, unless it ran out of time or memory.
[[nodiscard]] std::string retry_advice(const Summary& summary, std::span<const Cause> failures);

/// Empty if this program's solver produced all the runs, and otherwise a warning.
[[nodiscard]] std::string describe_outdated(const Summary& summary);

}  // namespace czsweep

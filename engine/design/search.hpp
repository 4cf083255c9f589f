/// The search for the load, crack length or critical opening that gives a plate a life.
#pragma once

#include <functional>

#include "czsweep/solver.hpp"
#include "schema/keys.hpp"

namespace czsweep::design {

/// What a search takes on average, for estimates of its cost.
inline constexpr double usual_solves = 4;

struct Plate {
    Parameters parameters;  ///< For the converged solver, without `t_end`.
    double time_scale;      ///< Their unit of time, in seconds.
};

struct Question {
    KeyIndex sought;     ///< `load`, `crack_half_length` or `critical_opening`.
    double target_life;  ///< In seconds.
    double reference;    ///< Any value of the sought key that gives a sound plate, in SI.
    std::function<Plate(double value)> plate_with;
};

struct Answer {
    /// If it is `ok`, it is that of the plate with `value`, whose life is within the tolerance of
    /// the target. Otherwise it has no results, and its message gives the cause.
    Solution solution{};
    bool is_out_of_reach =
        false;  ///< No value gives the life. The message says which lives can be.
    double value = not_applicable;
    double error = not_applicable;  ///< Of `value`, relative: from the search and from the solver.
    int solves = 0;
};

using Solve = std::function<Solution(const Parameters&, const Options&)>;

/// The answer depends on the question alone, and not on `options.histories`.
[[nodiscard]] Answer search(const Question& question, const Solve& solve, const Options& options);

}  // namespace czsweep::design

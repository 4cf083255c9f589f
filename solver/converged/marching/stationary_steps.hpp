/// Steps of the stationary stage, kept for other runs. While the crack stands, the zone depends on
/// b and beta alone. Creep and delta_c only decide when that stage ends.
#pragma once

#include <cstddef>
#include <list>
#include <optional>
#include <vector>

#include "converged/collocation/newton.hpp"

namespace czsweep::converged {

class StationarySteps {
public:
    /// What `solve_step` gives for this guess, without the zone. It holds until the next call.
    [[nodiscard]] const std::optional<SolvedStep>& solve(AcceptedPanels& panels, const Step& guess,
                                                         WorkLimit& work);

    /// How many calls found their step solved.
    [[nodiscard]] std::size_t reused() const { return reused_; }

private:
    /// The time and the guess follow from all earlier steps, and so stand for them.
    struct Problem {
        Parameters parameters;  ///< With defaults in place of those that do not act on the zone.
        std::vector<LoadPoint> corners;  ///< Of the load, without those that the pass leaves out.
        double accuracy;
        double log_unit;
        double start_time;
        double bottom;
        double top;
        Polynomial log_rate;
        std::vector<Polynomial> table;

        bool operator==(const Problem&) const = default;
    };

    struct Entry {
        Problem problem;
        std::optional<SolvedStep> solved;
    };

    std::list<Entry> entries_;  ///< The last one used comes first.
    std::size_t reused_ = 0;
};

}  // namespace czsweep::converged

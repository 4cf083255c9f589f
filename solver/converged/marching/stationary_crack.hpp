/// Solves the steps before the delay time. Their zone does not depend on creep, so they may come
/// from another run, and get their creep afterwards.
#pragma once

#include <optional>

#include "converged/marching/starting_step.hpp"
#include "converged/marching/stationary_steps.hpp"

namespace czsweep::converged {

class StationaryCrack {
public:
    StationaryCrack(AcceptedPanels& panels, StationarySteps& kept, WorkLimit& work)
        : panels_(&panels), kept_(&kept), work_(&work) {}

    /// Z at the end of the run's first step, up to which the zone grows self-similarly.
    [[nodiscard]] double first_step_end() const;

    /// As `solve_step`, with creep and without the zone.
    [[nodiscard]] std::optional<SolvedStep> solve(const Step& guess);

    /// The step that begins a stage, as at a corner of the load, in which the zone's tip comes
    /// about that distance. `source` continues the accepted steps. None if Newton's method fails.
    [[nodiscard]] std::optional<StartingStep> starting_step(const Step& source, double distance);

private:
    [[nodiscard]] std::optional<Step> solve_over(const Step& source, double distance);

    AcceptedPanels* panels_;
    StationarySteps* kept_;
    WorkLimit* work_;
};

}  // namespace czsweep::converged

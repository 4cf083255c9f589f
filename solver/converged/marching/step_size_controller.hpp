/// How long each step should be, and when a starting step should take over.
#pragma once

#include <optional>

#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

class StepSizeController {
public:
    explicit StepSizeController(const AcceptedSteps& accepted) : accepted_(&accepted) {}

    /// Settles the length in y of the step that follows the accepted ones. The delay time is
    /// expected when the zone's tip has this Z.
    [[nodiscard]] double next_length(double delay_tip);

    /// Whether that step ends at `rupture_length`.
    [[nodiscard]] bool aims_at_rupture() const { return aims_at_rupture_; }

    /// After a starting step has been accepted, with or without a jump.
    void start_stage(bool jumped);
    /// Learns from a step's `step_error`.
    void after_success(double error);
    /// The error is infinite if Newton's method failed.
    void after_rejection(double error);
    void limit_to(double length);

    /// Whether the corner of the load at which the last step ended needs a starting step.
    [[nodiscard]] bool is_sharp_corner() const;
    /// Whether steps have shrunk so far that a starting step would come further.
    [[nodiscard]] bool is_blocked() const;
    /// How far the zone's tip should come in the next starting step, in Z, if the crack is known
    /// to jump first, or else not.
    [[nodiscard]] double starting_distance(std::optional<double> span_after_jump = {}) const;
    /// The longest time that such a step may take.
    [[nodiscard]] double starting_time() const;

private:
    [[nodiscard]] double growth_for(double error) const;

    const AcceptedSteps* accepted_;
    double length_ = 1;
    int caution_ = 0;  ///< For so many more steps the length may not grow.
    bool jumped_ = false;
    bool aims_at_rupture_ = false;
};

}  // namespace czsweep::converged

/// How long the next step should be.
#pragma once

#include "converged/representation/scheme.hpp"
#include "converged/representation/step.hpp"

namespace czsweep::converged {

class StepSizeController {
public:
    /// In y.
    [[nodiscard]] double length() const { return length_; }

    /// After a stage's first step.
    void start_stage(const Step& first);
    /// Settles the length of the step that follows `last`, in a stage that may have begun with a
    /// jump.
    void prepare(const Step& last, bool jumped, const Scheme& scheme);

    /// Learns from a step's `step_error`.
    void after_success(double error, const Scheme& scheme);
    /// The error is infinite if Newton's method failed.
    void after_rejection(double error, const Scheme& scheme);
    void limit_to(double length);

private:
    double length_ = 1;
    int caution_ = 0;  ///< For so many more steps the length may not grow.
};

}  // namespace czsweep::converged

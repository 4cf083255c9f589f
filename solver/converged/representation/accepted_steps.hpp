/// The steps that a run has finished.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "converged/representation/step.hpp"
#include "converged/representation/step_quadrature.hpp"

namespace czsweep::converged {

struct AcceptedStep {
    Step step;
    double duration;
    double end_time;
    double extent;   ///< The distance that the tip has come in it.
    double far_gap;  ///< From this gap on, the coarsest mesh serves.
    double log_duration;
    double end_rate;  ///< dt/dy at its end.
    double accuracy;  ///< That it was solved to.
    /// Made on demand, for ever smaller gaps.
    mutable std::map<int, StepQuadrature> quadratures{};

    /// Nodes that suit a viewpoint so far beyond the step's end in y.
    [[nodiscard]] const StepQuadrature& quadrature(double gap, const Scheme& scheme) const;
};

/// A finished step as seen from a later instant.
struct StepOffset {
    std::size_t index;
    double distance;  ///< From its end to the viewpoint.
    double age;       ///< Of its end, at the start of the viewpoint's step.
    /// How far beyond its end in y the viewpoint acts as a singularity.
    double gap;
};

class AcceptedSteps {
public:
    AcceptedSteps(const Parameters& parameters, double accuracy)
        : aim_(accuracy), scheme_(parameters, accuracy) {}

    /// Sets the resolution of the steps to come.
    void set_accuracy(double accuracy);

    /// `at_corner` says that it ends at the load's next corner.
    void append(Step step, bool at_corner = false);

    /// The accuracy that the pass started with, and that its times must meet.
    [[nodiscard]] double aim() const { return aim_; }
    [[nodiscard]] const Scheme& scheme() const { return scheme_; }
    [[nodiscard]] const std::vector<AcceptedStep>& steps() const { return steps_; }
    [[nodiscard]] const Step& last() const { return steps_.back().step; }
    [[nodiscard]] double time() const { return steps_.empty() ? 0 : steps_.back().end_time; }
    /// The same instant, on the load's path.
    [[nodiscard]] model::PathTime now() const { return now_; }

    /// The time that errors in time count against: the time so far, or a multiple of the time left
    /// to the uncracked life if that is less, since a long zone is that sensitive to it.
    [[nodiscard]] double time_scale() const { return time_scale_; }
    /// The same, or the time in which the load would double if that is less.
    [[nodiscard]] double loading_time_scale() const;

    /// The first `count` steps, latest first, from y in the step `own` that follows them, which
    /// has taken `own_time` to get there.
    [[nodiscard]] std::vector<StepOffset> offsets_from(const Step& own, double y, double own_time,
                                                       std::size_t count) const;

private:
    double aim_;
    Scheme scheme_;
    std::vector<AcceptedStep> steps_;
    model::PathTime now_;
    double time_scale_ = 0;
};

}  // namespace czsweep::converged

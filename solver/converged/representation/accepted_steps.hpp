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
    /// Made on demand, for gaps from far_gap / 6^key on.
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
        : scheme_(parameters, resolution_for(accuracy)) {}

    /// Sets the resolution of the steps to come.
    void set_accuracy(double accuracy);

    void append(Step step);

    [[nodiscard]] const Scheme& scheme() const { return scheme_; }
    [[nodiscard]] const std::vector<AcceptedStep>& steps() const { return steps_; }
    [[nodiscard]] const Step& last() const { return steps_.back().step; }
    [[nodiscard]] double time() const { return steps_.empty() ? 0 : steps_.back().end_time; }

    /// The first `count` steps, latest first, from y in the step `own` that follows them, which
    /// has taken `own_time` to get there.
    [[nodiscard]] std::vector<StepOffset> offsets_from(const Step& own, double y, double own_time,
                                                       std::size_t count) const;

private:
    Scheme scheme_;
    std::vector<AcceptedStep> steps_;
};

}  // namespace czsweep::converged

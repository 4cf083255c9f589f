/// The part of the zone that finished steps have left behind the tip.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "converged/equations/zone_segment.hpp"
#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

/// How far back from y the tip was `reach` behind, at most as far as the step's start. Of a
/// stage's first step, which has no start to speak of, a share of 1e-11 is left out.
[[nodiscard]] double length_for(const Step& step, double y, double reach);

/// The stretch of a finished step. Its pasts are final, so its stress depends on the time alone.
/// Newton's method asks for nearly the same times over and over, and after a jump so do whole
/// steps. These get a tangent to an earlier reading.
class AcceptedSegment {
public:
    AcceptedSegment(ZoneSegment stretch, double accuracy);

    [[nodiscard]] const ZoneSegment& stretch() const { return segment_; }

    /// As `ZoneSegment::read`.
    void read(double delay, std::span<double> ages, std::span<double> means);
    void forget_readings() { readings_.clear(); }

private:
    struct Reading {
        double delay;
        std::vector<double> means;
        std::vector<double> slopes{};  ///< By ln(delay); made on demand.
    };

    ZoneSegment segment_;
    double tangent_reach_;  ///< As a share of the delay.
    std::vector<Reading> readings_;
};

/// Makes the stretches of finished steps, and keeps those that can serve again.
class SegmentCache {
public:
    explicit SegmentCache(const AcceptedSteps& accepted) : accepted_(&accepted) {}

    struct Part {
        std::shared_ptr<AcceptedSegment> settled;
        double distance;  ///< From its step's end to the start of the open step.
        double age;       ///< Of its step's end, at the start of the open step.
    };

    /// Stretches, latest first, that cover `reach` behind the start of the open step and serve
    /// for any tip from y on.
    [[nodiscard]] std::vector<Part> behind(const Step& open, double y, double reach);

    [[nodiscard]] const AcceptedSteps& accepted() const { return *accepted_; }

private:
    const AcceptedSteps* accepted_;
    std::map<std::size_t, std::shared_ptr<AcceptedSegment>> kept_;
    double kept_accuracy_ = 0;  ///< Of the scheme that made them.
};

}  // namespace czsweep::converged

#include "converged/equations/segment_cache.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace czsweep::converged {
namespace {

/// Enough for every node of a step.
constexpr std::size_t kept_readings = 2 * max_terms;

}  // namespace

double length_for(const Step& step, double y, double reach) {
    const double length = std::min(y - step.bottom(), 25.0);
    const double share = reach / std::exp(y);
    return share < 1 ? std::min(length, -std::log1p(-share)) : length;
}

AcceptedSegment::AcceptedSegment(ZoneSegment stretch, double accuracy)
    : segment_(std::move(stretch)), tangent_reach_(std::sqrt(accuracy) / 2) {}

void AcceptedSegment::read(double delay, std::span<double> ages, std::span<double> means) {
    const std::size_t size = segment_.size();
    const auto near = std::find_if(readings_.begin(), readings_.end(), [&](const Reading& reading) {
        return std::abs(delay - reading.delay) < tangent_reach_ * delay;
    });
    if (near == readings_.end()) {
        segment_.read(delay, ages, means);
        if (readings_.size() == kept_readings) {
            readings_.erase(readings_.begin());
        }
        readings_.push_back({delay, {means.data(), means.data() + size}});
        return;
    }
    if (near->slopes.empty()) {
        constexpr double nudge = 1e-5;
        segment_.read(near->delay * (1 + nudge), ages, means);
        near->slopes.resize(size);
        for (std::size_t i = 0; i < size; ++i) {
            near->slopes[i] = (means[i] - near->means[i]) / nudge;
        }
    }
    const double change = std::log(delay / near->delay);
    for (std::size_t i = 0; i < size; ++i) {
        ages[i] = delay + segment_.points().age[i];
        means[i] = near->means[i] + change * near->slopes[i];
    }
}

std::vector<SegmentCache::Part> SegmentCache::behind(const Step& open, double y, double reach) {
    const Scheme& scheme = accepted_->scheme();
    if (std::exchange(kept_accuracy_, scheme.resolution.accuracy) != scheme.resolution.accuracy) {
        kept_.clear();
    }
    std::vector<Part> parts;
    std::map<std::size_t, std::shared_ptr<AcceptedSegment>> still_needed;
    double distance = 0;
    for (const StepOffset& offset :
         accepted_->offsets_from(open, y, time_until(open, y, scheme), accepted_->steps().size())) {
        if (distance >= reach) {
            break;
        }
        const AcceptedStep& finished = accepted_->steps()[offset.index];
        const Step& step = finished.step;
        const auto make = [&](double length, double gap) {
            Grading grading = grading_at(step, step.top, scheme);
            // The crack's tip may cut any of these panels, and interpolation needs them narrow.
            grading.width /= 2;
            Mesh mesh;
            append_graded(mesh, 0, length, gap, grading, scheme.gauss);
            return std::make_shared<AcceptedSegment>(
                ZoneSegment(*accepted_, offset.index, step, step.top, std::move(mesh)),
                scheme.resolution.accuracy);
        };

        std::shared_ptr<AcceptedSegment> stretch;
        if (offset.gap < finished.far_gap) {
            // The stress is singular at a gap in time, but too thin a layer carries no force.
            const double thinnest =
                scheme.resolution.tip_depth * offset.distance / std::exp(step.top);
            stretch =
                make(length_for(step, step.top, reach - distance), std::max(offset.gap, thinnest));
        } else {
            stretch = kept_.contains(offset.index)
                          ? kept_[offset.index]
                          : make(length_for(step, step.top, HUGE_VAL), finished.far_gap);
            still_needed[offset.index] = stretch;
            // A stationary step must not depend on which others were taken from another run.
            if (open.stage == 0) {
                stretch->forget_readings();
            }
        }
        parts.push_back({std::move(stretch), distance, offset.age});
        distance += finished.extent;
    }
    kept_ = std::move(still_needed);
    return parts;
}

}  // namespace czsweep::converged

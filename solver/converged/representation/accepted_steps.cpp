#include "converged/representation/accepted_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace czsweep::converged {

const StepQuadrature& AcceptedStep::quadrature(double gap, const Scheme& scheme) const {
    int level = 0;
    double least_gap = far_gap;
    for (; gap < least_gap; least_gap /= 6) {
        ++level;
    }
    auto found = quadratures.find(level);
    if (found == quadratures.end()) {
        Mesh mesh;
        append_graded(mesh, 0, step.length(), least_gap, grading_at(step, step.top, scheme),
                      scheme.gauss);
        found = quadratures.try_emplace(level, step, step.top, mesh).first;
    }
    return found->second;
}

void AcceptedSteps::set_accuracy(double accuracy) {
    if (accuracy == scheme_.resolution.accuracy) {
        return;
    }
    scheme_ = Scheme(scheme_.parameters, resolution_for(accuracy));
    // Or later steps would depend on which quadratures happened to be made by now.
    for (AcceptedStep& finished : steps_) {
        finished.quadratures.clear();
    }
}

void AcceptedSteps::append(Step step) {
    const double length = step.length();
    const double duration = time_until(step, step.top, scheme_);
    const double extent = -std::exp(step.top) * std::expm1(-length);
    const double steepness = std::max(1.0, step.acceleration(step.top) / 3);
    const double far_gap = std::min(length / 2, 1 / steepness);
    // Only the last step is seen from very close, so the others' fine meshes can go.
    if (steps_.size() > 3) {
        std::map<int, StepQuadrature>& quadratures = steps_[steps_.size() - 3].quadratures;
        quadratures.erase(quadratures.upper_bound(2), quadratures.end());
    }
    steps_.push_back(
        {std::move(step), duration, time() + duration, extent, far_gap, std::log(duration)});
}

std::vector<StepOffset> AcceptedSteps::offsets_from(const Step& own, double y, double own_time,
                                                    std::size_t count) const {
    // Newton's method may still shorten the times of the step that it is solving.
    constexpr double margin = 0.05;
    std::vector<StepOffset> offsets;
    offsets.reserve(count);
    double gap = y - own.bottom();
    double distance = -std::exp(y) * std::expm1(-gap);
    double age = 0;
    std::size_t stage = own.stage;
    for (std::size_t index = count; index-- > 0;) {
        const AcceptedStep& finished = steps_[index];
        const Step& step = finished.step;
        if (step.stage != stage) {
            // The tip's speed changes abruptly between stages, so a viewpoint can be far closer
            // in time than in space.
            stage = step.stage;
            const double elapsed = age + own_time;
            const double rate = std::exp(step.log_end_rate());
            gap = std::min(std::log1p(distance / std::exp(step.top)), margin * elapsed / rate);
            gap = std::max(gap, 1e-300);
        }
        offsets.push_back({index, distance, age, gap});
        gap += step.length();
        distance += finished.extent;
        age += finished.duration;
    }
    return offsets;
}

}  // namespace czsweep::converged

#include "converged/representation/accepted_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace czsweep::converged {
namespace {

/// Each level of a step's quadrature serves gaps so many times smaller than the one before. More
/// levels would cost more to make, and fewer would waste nodes.
constexpr double level_ratio = 6;
/// The levels up to this one are kept for good. Only the last few steps are seen from closer.
constexpr int kept_level = 2;
constexpr std::size_t close_steps = 3;
/// Newton's method may shorten the times of a starting step to this share before it lays new nodes.
constexpr double newton_margin = 0.05;
constexpr double smallest_gap = 1e-300;
/// The coarsest mesh lets dt/dy change by so many powers of e within its first gap.
constexpr double far_rate_change = 3;
/// The time scale is at most so many times what is left of the uncracked life.
constexpr double times_left = 10;

}  // namespace

const StepQuadrature& AcceptedStep::quadrature(double gap, const Scheme& scheme) const {
    int level = 0;
    double least_gap = far_gap;
    for (; gap < least_gap; least_gap /= level_ratio) {
        ++level;
    }
    auto found = quadratures.find(level);
    if (found == quadratures.end()) {
        Mesh mesh;
        // The damage has the weight r^gamma in ln r, which hardly fades for a small gamma. Its
        // errors reach the stress divided by b.
        Grading grading = grading_at(step, step.top, scheme);
        grading.floor = std::log(least_gap);
        grading.least_depth = std::log(scheme.damage.b);
        grading.fading = scheme.damage.gamma;
        append_graded(mesh, 0, step.length(), least_gap, grading, scheme.gauss);
        found = quadratures.try_emplace(level, step, step.top, mesh).first;
    }
    return found->second;
}

void AcceptedSteps::set_accuracy(double accuracy) {
    scheme_.set_accuracy(accuracy);
    // Or later steps would depend on which quadratures happened to be made by now.
    for (AcceptedStep& finished : steps_) {
        finished.quadratures.clear();
    }
}

void AcceptedSteps::append(Step step, bool at_corner) {
    const double length = step.length();
    const double duration = time_until(step, step.top, scheme_);
    const double extent = -std::exp(step.top) * std::expm1(-length);
    const double steepness = std::max(1.0, step.acceleration(step.top) / far_rate_change);
    const double far_gap = std::min(length / 2, 1 / steepness);
    if (steps_.size() > close_steps) {
        std::map<int, StepQuadrature>& quadratures =
            steps_[steps_.size() - close_steps].quadratures;
        quadratures.erase(quadratures.upper_bound(kept_level), quadratures.end());
    }
    const double end_rate = std::exp(step.log_end_rate());
    steps_.push_back({std::move(step), duration, time() + duration, extent, far_gap,
                      std::log(duration), end_rate, scheme_.resolution.accuracy});

    const model::LoadPath& path = scheme_.load;
    now_ = at_corner ? model::PathTime{now_.corner + 1, 0}
                     : path.located(now_.later(scheme_.model_time(duration)));
    // The life is used up at about the relative rate 1 / t + b q' / q.
    const double haste = 1 + scheme_.damage.b * path.growth_rate(now_) * path.time(now_);
    const double left = 1 - path.life_used(now_, 1 - 1 / times_left);
    time_scale_ = time() * (times_left * left < 1 ? times_left * left / haste : 1);
}

double AcceptedSteps::loading_time_scale() const {
    const double rate = scheme_.load.growth_rate(now_);
    return rate > 0 ? std::min(time_scale_, std::exp(-std::log(rate) - scheme_.log_unit))
                    : time_scale_;
}

std::vector<StepOffset> AcceptedSteps::offsets_from(const Step& own, double y, double own_time,
                                                    std::size_t count) const {
    std::vector<StepOffset> offsets;
    offsets.reserve(count);
    double gap = y - own.bottom();
    double distance = -std::exp(y) * std::expm1(-gap);
    double age = 0;
    std::size_t stage = own.stage;
    for (std::size_t index = count; index-- > 0;) {
        const AcceptedStep& finished = steps_[index];
        const Step& step = finished.step;
        const bool new_stage = std::exchange(stage, step.stage) != step.stage;
        if (new_stage) {
            gap = std::log1p(distance / std::exp(step.top));
        }
        // Where the tip has sped up, a viewpoint is far closer in time than in space.
        const double elapsed = age + (new_stage ? newton_margin : 1) * own_time;
        gap = std::clamp(elapsed / finished.end_rate, std::min(gap, smallest_gap), gap);
        offsets.push_back({index, distance, age, gap});
        gap += step.length();
        distance += finished.extent;
        age += finished.duration;
    }
    return offsets;
}

}  // namespace czsweep::converged

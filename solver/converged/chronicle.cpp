#include "converged/chronicle.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/elementwise.hpp"

namespace czsweep::converged {

namespace {

Passage make_passage(const Step& step, double gap, const Scheme& scheme) {
    Passage passage;
    append_graded(passage.mesh, 0, step.length(), gap, grading_at(step, step.top, scheme),
                  scheme.gauss);
    const std::vector<double>& u = passage.mesh.u;
    const std::size_t size = u.size();
    passage.age = ages_behind(step, step.top, u);

    passage.log_dt = passage.mesh.du;
    kernels::apply_log(passage.log_dt);
    passage.distance.resize(size);
    passage.scale.resize(size);
    passage.slices.reserve(size * (step.ahead.panels() + 1));
    for (std::size_t i = 0; i < size; ++i) {
        const double xi = step.xi(step.top - u[i]);
        passage.distance[i] = -u[i];
        passage.log_dt[i] += evaluate(step.log_rate, xi);
        passage.scale[i] = evaluate(step.ahead.log_scale, xi);
        for (std::size_t panel = 0; panel <= step.ahead.panels(); ++panel) {
            passage.slices.push_back(step.ahead.slice(panel, xi));
        }
    }
    kernels::apply_exp(passage.scale);
    kernels::apply_expm1(passage.distance);
    const double z = std::exp(step.top);
    for (double& distance : passage.distance) {
        distance *= -z;
    }
    return passage;
}

}  // namespace

const Passage& FinishedStep::passage(double gap, const Scheme& scheme) const {
    constexpr double ratio = 6;
    const int level =
        gap >= far_gap ? 0 : static_cast<int>(std::ceil(std::log(far_gap / gap) / std::log(ratio)));
    auto found = passages.find(level);
    if (found == passages.end()) {
        found =
            passages.emplace(level, make_passage(step, far_gap * std::pow(ratio, -level), scheme))
                .first;
    }
    return found->second;
}

void Chronicle::append(Step step) {
    const double length = step.length();
    const double duration = time_until(step, step.top, scheme_);
    const double extent = -std::exp(step.top) * std::expm1(-length);
    const double steepness = std::max(1.0, step.acceleration(step.top) / 3);
    const double far_gap = std::min(length / 2, 1 / steepness);
    const double log_end_rate = evaluate(step.log_rate, step.xi(step.top));
    // Only the last step is seen from very close, so the others' fine meshes can go.
    if (steps_.size() > 3) {
        std::map<int, Passage>& passages = steps_[steps_.size() - 3].passages;
        passages.erase(passages.upper_bound(2), passages.end());
    }
    steps_.push_back({std::move(step), duration, time() + duration, extent, far_gap, log_end_rate,
                      std::log(duration)});
}

std::vector<Sighting> Chronicle::look_back(const Step& own, double y, double own_time,
                                           std::size_t count) const {
    // Newton's method may still shorten the times of the step that it is solving.
    constexpr double margin = 0.05;
    std::vector<Sighting> sightings;
    sightings.reserve(count);
    double gap = y - own.bottom();
    double distance = -std::exp(y) * std::expm1(-gap);
    double age = 0;
    std::size_t stage = own.stage;
    for (std::size_t index = count; index-- > 0;) {
        const FinishedStep& finished = steps_[index];
        const Step& step = finished.step;
        if (step.stage != stage) {
            // The tip's speed changes abruptly between stages, so a viewpoint can be far closer
            // in time than in space.
            stage = step.stage;
            const double elapsed = age + own_time;
            const double rate = std::exp(finished.log_end_rate);
            gap = std::min(std::log1p(distance / std::exp(step.top)), margin * elapsed / rate);
            gap = std::max(gap, 1e-300);
        }
        sightings.push_back({index, distance, age, gap});
        gap += step.length();
        distance += finished.extent;
        age += finished.duration;
    }
    return sightings;
}

}  // namespace czsweep::converged

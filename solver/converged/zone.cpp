#include "converged/zone.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace czsweep::converged {
namespace {

/// How far back from y the tip was `reach` behind, at most as far as the step's start. Of a
/// stage's first step, which has no start to speak of, a share of 1e-11 is left out.
double length_for(const Step& step, double y, double reach) {
    const double length = std::min(y - step.bottom(), 25.0);
    const double share = reach / std::exp(y);
    return share < 1 ? std::min(length, -std::log1p(-share)) : length;
}

Stretch make_stretch(const Chronicle& chronicle, std::size_t index, const Step& step, double y,
                     Mesh mesh) {
    Stretch stretch{index, y, std::move(mesh), {}, {}, {}};
    stretch.age = ages_behind(step, y, stretch.mesh.u);
    stretch.pasts.reserve(stretch.mesh.u.size());
    for (const double u : stretch.mesh.u) {
        stretch.distance.push_back(-std::exp(y) * std::expm1(-u));
        stretch.pasts.emplace_back(chronicle, index, step, y - u);
    }
    return stretch;
}

}  // namespace

std::vector<Wake::Part> Wake::behind(const Step& open, double y, double reach) {
    const Scheme& scheme = chronicle_->scheme();
    if (std::exchange(kept_accuracy_, scheme.resolution.accuracy) != scheme.resolution.accuracy) {
        kept_.clear();
    }
    std::vector<Part> parts;
    std::map<std::size_t, std::shared_ptr<const Stretch>> still_needed;
    double distance = 0;
    for (const Sighting& sighting :
         chronicle_->look_back(open, y, time_until(open, y, scheme), chronicle_->steps().size())) {
        if (distance >= reach) {
            break;
        }
        const FinishedStep& finished = chronicle_->steps()[sighting.index];
        const Step& step = finished.step;
        const auto make = [&](double length, double gap) {
            Grading grading = grading_at(step, step.top, scheme);
            // The crack's tip may cut any of these panels, and interpolation needs them narrow.
            grading.width /= 2;
            Mesh mesh;
            append_graded(mesh, 0, length, gap, grading, scheme.gauss);
            return std::make_shared<const Stretch>(
                make_stretch(*chronicle_, sighting.index, step, step.top, std::move(mesh)));
        };

        std::shared_ptr<const Stretch> stretch;
        if (sighting.gap < finished.far_gap) {
            // The stress is singular at a gap in time, but too thin a layer carries no force.
            const double thinnest =
                scheme.resolution.tip_depth * sighting.distance / std::exp(step.top);
            stretch = make(length_for(step, step.top, reach - distance),
                           std::max(sighting.gap, thinnest));
        } else {
            stretch = kept_.contains(sighting.index)
                          ? kept_[sighting.index]
                          : make(length_for(step, step.top, HUGE_VAL), finished.far_gap);
            still_needed[sighting.index] = stretch;
        }
        parts.push_back({std::move(stretch), distance, sighting.age});
        distance += finished.extent;
    }
    kept_ = std::move(still_needed);
    return parts;
}

double ZonePanel::distance_at(double u) const {
    return distance - std::exp(y) * std::expm1(-u);
}

double ZonePanel::x(double at) const {
    // Rounding can put a place at the very start of a stage behind it.
    const double share = (at - distance) / std::exp(y);
    return share < 1 ? std::clamp(map.x(std::max(map.start, -std::log1p(-share))), -1.0, 1.0) : 1;
}

Zone::Zone(const Chronicle& chronicle, std::vector<Wake::Part> wake, const Step& open, double y,
           double reach)
    : scheme_(&chronicle.scheme()), wake_(std::move(wake)) {
    const double z = std::exp(y);
    const double length = length_for(open, y, reach);
    const double tail = std::min(open.tail_distance(y) / z, length / 8);
    tail_ = -z * std::expm1(-tail);
    Mesh mesh;
    append_graded(mesh, tail, length, tail, grading_at(open, y, *scheme_), scheme_->gauss);
    own_ = make_stretch(chronicle, chronicle.steps().size(), open, y, std::move(mesh));

    add_points(own_, 0, open.origin);
    const double own_extent = -z * std::expm1(open.bottom() - y);
    std::erase_if(wake_,
                  [&](const Wake::Part& part) { return own_extent + part.distance >= reach; });
    for (const Wake::Part& part : wake_) {
        add_points(*part.stretch, own_extent + part.distance,
                   chronicle.steps()[part.stretch->step].step.origin);
    }
}

void Zone::add_points(const Stretch& stretch, double distance, double origin) {
    const double z = std::exp(stretch.y);
    for (const Panel& map : stretch.mesh.panels) {
        ZonePanel& panel = panels_.emplace_back(ZonePanel{map, stretch.y, distance, 0});
        panel.end = panel.distance_at(map.u(1));
    }
    for (std::size_t i = 0; i < stretch.pasts.size(); ++i) {
        const double dy = stretch.mesh.du[i];
        const double from_origin = z - stretch.distance[i];
        points_.push_back({distance + stretch.distance[i], dy * from_origin, dy, stretch.step,
                           stretch.y - stretch.mesh.u[i], 0, 0, &stretch.pasts[i]});
        log_x_.push_back(std::log1p(origin + from_origin) / 2);
    }
}

void Zone::update(const Step& open) {
    own_time_ = time_until(open, own_.y, *scheme_);
    own_.age = ages_behind(open, own_.y, own_.mesh.u);
    for (Past& past : own_.pasts) {
        past.weigh(open, *scheme_);
    }
    std::size_t i = 0;
    const auto update_points = [&](const Stretch& stretch, double age) {
        for (const double own_age : stretch.age) {
            ZonePoint& point = points_[i];
            point.age = age + own_age;
            point.log_f = point.past->damage().log_stress(point.age, *scheme_) - log_x_[i++];
        }
    };
    update_points(own_, 0);
    for (const Wake::Part& part : wake_) {
        update_points(*part.stretch, own_time_ + part.age);
    }
}

}  // namespace czsweep::converged

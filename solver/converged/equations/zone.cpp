#include "converged/equations/zone.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/elementwise.hpp"

namespace czsweep::converged {
namespace {

Mesh own_mesh(const Step& open, double y, double reach, const Scheme& scheme) {
    const double length = length_for(open, y, reach);
    const double tail = std::min(open.tail_distance(y) / std::exp(y), length / 8);
    Mesh mesh;
    append_graded(mesh, tail, length, tail, grading_at(open, y, scheme), scheme.gauss);
    return mesh;
}

}  // namespace

ZonePoints::ZonePoints(numerics::Slab& slab, std::size_t size)
    : distance(slab.take(size)),
      ds(slab.take(size)),
      y(slab.take(size)),
      dy(slab.take(size)),
      age(slab.take(size)),
      f(slab.take(size)) {}

double ZonePanel::x(double at) const {
    // Rounding can put a place at the very start of a stage behind it.
    const double share = (at - distance) / z;
    return share < 1 ? std::clamp(map.x(std::max(map.start, -std::log1p(-share))), -1.0, 1.0) : 1;
}

Zone::Zone(const AcceptedSteps& accepted, std::vector<SegmentCache::Part> cache, const Step& open,
           double y, double reach)
    : scheme_(&accepted.scheme()),
      cache_(std::move(cache)),
      own_(accepted, accepted.steps().size(), open, y, own_mesh(open, y, reach, *scheme_)),
      tail_(-std::exp(y) * std::expm1(-own_.mesh().panels.front().start)) {
    const double own_extent = -std::exp(y) * std::expm1(open.bottom() - y);
    std::erase_if(cache_, [&](const SegmentCache::Part& part) {
        return own_extent + part.distance >= reach;
    });
    std::size_t size = own_.size();
    for (const SegmentCache::Part& part : cache_) {
        size += part.settled->stretch().size();
    }
    slab_ = numerics::Slab((ZonePoints::columns + 4) * size);
    points_ = ZonePoints(slab_, size);
    log_x_squared_ = slab_.take(size);
    means_ = slab_.take(size);
    log_ages_ = slab_.take(size);
    log_f_ = slab_.take(size);

    panels_.reserve(size / scheme_->gauss.size());
    add_points(own_, 0, open.origin);
    for (const SegmentCache::Part& part : cache_) {
        add_points(part.settled->stretch(), own_extent + part.distance,
                   accepted.steps()[part.settled->stretch().step()].step.origin);
    }
    kernels::apply_log(log_x_squared_);
    read_stresses();
}

void Zone::add_points(const ZoneSegment& stretch, double distance, double origin) {
    const Mesh& mesh = stretch.mesh();
    const double y = stretch.points().y;
    const double z = std::exp(y);
    std::size_t point = panels_.size() * scheme_->gauss.size();
    for (const Panel& map : mesh.panels) {
        const double end = distance - z * std::expm1(-map.u(1));
        panels_.push_back({map, stretch.step(), y, z, distance, end});
    }
    for (std::size_t i = 0; i < stretch.size(); ++i, ++point) {
        const double from_origin = z - stretch.points().distance[i];
        points_.distance[point] = distance + stretch.points().distance[i];
        points_.ds[point] = mesh.du[i] * from_origin / (2 * std::sqrt(points_.distance[point]));
        points_.y[point] = y - mesh.u[i];
        points_.dy[point] = mesh.du[i];
        log_x_squared_[point] = 1 + origin + from_origin;
    }
}

void Zone::update(const Step& open) {
    own_.weigh(open, *scheme_);
    read_stresses();
}

void Zone::read_older(double own_time, std::span<double> ages, std::span<double> means) const {
    std::size_t first = 0;
    for (const SegmentCache::Part& part : cache_) {
        part.settled->read(own_time + part.age, ages.subspan(first), means.subspan(first));
        first += part.settled->stretch().size();
    }
}

void Zone::read_stresses() {
    own_.read(0, points_.age, means_);
    read_older(tip().own_nodes().duration(), points_.age.subspan(own_.size()),
               means_.subspan(own_.size()));
    // Far from the solution, interpolation can make a mean negative.
    std::transform(means_.begin(), means_.end(), log_f_.begin(),
                   [](double mean) { return std::max(mean, 1e-300); });
    std::copy(points_.age.begin(), points_.age.end(), log_ages_.begin());
    kernels::apply_log(log_f_);
    kernels::apply_log(log_ages_);
    for (std::size_t i = 0; i < points_.size(); ++i) {
        log_f_[i] = abel_log_stress(log_f_[i], log_ages_[i], *scheme_) - log_x_squared_[i] / 2;
    }
    std::copy(log_f_.begin(), log_f_.end(), points_.f.begin());
    kernels::apply_exp(points_.f);
}

std::vector<double> Zone::older_slopes() const {
    constexpr double nudge = 1e-5;
    const double own_time = tip().own_nodes().duration();
    std::vector<double> ages(points_.size() - own_.size());
    std::vector<double> slopes(ages.size());
    read_older(own_time * (1 + nudge), ages, slopes);
    for (std::size_t i = 0; i < slopes.size(); ++i) {
        slopes[i] = (slopes[i] / means_[own_.size() + i] - 1) / (nudge * scheme_->parameters.beta) -
                    own_time / (ages[i] * scheme_->parameters.b);
    }
    return slopes;
}

}  // namespace czsweep::converged

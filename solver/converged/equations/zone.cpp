#include "converged/equations/zone.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/elementwise.hpp"

namespace czsweep::converged {
namespace {

/// The power law at the tip takes this share of the open step's points at most.
constexpr double largest_tail_share = 1.0 / 8;

Mesh own_mesh(const Step& open, double y, double reach, const Scheme& scheme) {
    const double length = length_for(open, y, reach);
    const double tail = std::min(open.tail_distance(y) / std::exp(y), largest_tail_share * length);
    if (!(length > 0)) {
        throw DegenerateMesh();
    }
    Mesh mesh;
    append_graded(mesh, tail, length, tail, grading_at(open, y, scheme), scheme.gauss);
    return mesh;
}

}  // namespace

ZonePoints::ZonePoints(numerics::Slab& slab, std::size_t size) {
    for (const auto column : columns) {
        this->*column = slab.take(size);
    }
}

double ZonePanel::u(const Tips& tips) const {
    if (tips.is_long()) {
        return tips.crack > origin ? y - std::log(tips.crack - origin) : HUGE_VAL;
    }
    const double share = (tips.span - distance) / exp_y;
    return share < 1 ? -std::log1p(-share) : HUGE_VAL;
}

Zone::Zone(const AcceptedSteps& accepted, std::vector<AcceptedPanels::Part> older, const Step& open,
           double y, double reach)
    : scheme_(&accepted.scheme()),
      older_(std::move(older)),
      own_(accepted, open, y, own_mesh(open, y, reach, *scheme_)),
      tail_(-std::exp(y) * std::expm1(-own_.mesh().panels.front().start)) {
    const double own_extent = -std::exp(y) * std::expm1(open.bottom() - y);
    std::erase_if(older_, [&](const AcceptedPanels::Part& part) {
        const double exp_top = std::exp(accepted.steps()[part.panel->step()].step.top);
        return own_extent + part.distance - exp_top * std::expm1(-part.panel->map().start) >= reach;
    });
    const std::size_t per_panel = scheme_->gauss.size();
    const std::size_t size = own_.size() + older_.size() * per_panel;
    slab_ = numerics::Slab((ZonePoints::columns.size() + 2) * size);
    points_ = ZonePoints(slab_, size);
    log_stresses_ = slab_.take(size);
    older_slopes_ = slab_.take(size - own_.size());

    panels_.reserve(size / per_panel);
    std::size_t point = 0;
    for (const Panel& map : own_.mesh().panels) {
        add_panel(map, accepted.steps().size(), open, y, 0);
        for (std::size_t i = 0; i < per_panel; ++i, ++point) {
            set_point(point, own_.mesh().u[point], own_.mesh().du[point],
                      own_.points().distance[point]);
        }
    }
    for (const AcceptedPanels::Part& part : older_) {
        const Step& step = accepted.steps()[part.panel->step()].step;
        add_panel(part.panel->map(), part.panel->step(), step, step.top,
                  own_extent + part.distance);
        for (const AcceptedPanel::Point& each : part.panel->points()) {
            set_point(point++, each.u, each.du, each.distance);
        }
    }
    read_stresses(open);
}

void Zone::add_panel(const Panel& map, std::size_t index, const Step& step, double y,
                     double distance) {
    panels_.push_back({map, index, step.origin, y, std::exp(y), distance, map.u(1)});
}

/// For a point of the last panel, `behind` the start of its mesh.
void Zone::set_point(std::size_t point, double u, double du, double behind) {
    const ZonePanel& panel = panels_.back();
    const double from_origin = u < 1 ? panel.exp_y - behind : std::exp(panel.y - u);
    const double distance = points_.distance[point] = panel.distance + behind;
    const double z = points_.z[point] = panel.origin + from_origin;
    points_.weight[point] = du * from_origin / (2 * std::sqrt(distance * (1 + z)));
    points_.y[point] = panel.y - u;
}

void Zone::update(const Step& open) {
    own_.weigh(open, *scheme_);
    read_stresses(open);
}

void Zone::read_stresses(const Step& open) {
    own_.read(*scheme_, points_.log_age, log_stresses_);

    const double own_time = tip().own_nodes().duration();
    const std::span<double> log_ages = points_.log_age.subspan(own_.size());
    std::size_t point = 0;
    for (const AcceptedPanels::Part& part : older_) {
        for (const AcceptedPanel::Point& each : part.panel->points()) {
            log_ages[point++] = own_time + part.age + each.age;
        }
    }
    kernels::apply_log(log_ages);
    point = 0;
    for (const AcceptedPanels::Part& part : older_) {
        part.panel->read(own_time + part.age, log_ages.subspan(point), *scheme_,
                         log_stresses_.subspan(own_.size() + point), older_slopes_.subspan(point));
        for (const AcceptedPanel::Point& each : part.panel->points()) {
            older_slopes_[point++] *= own_time / (own_time + part.age + each.age);
        }
    }
    log_load_ = evaluate(open.log_load, open.xi(y()));
    for (std::size_t i = 0; i < log_stresses_.size(); ++i) {
        points_.excess[i] = log_stresses_[i] -= log_load_;
    }
    kernels::apply_expm1(points_.excess);
}

Zone zone_at(AcceptedPanels& panels, const Step& open, double y) {
    const double span = open.span(y);
    const double behind = span + std::exp(y) * std::expm1(open.bottom() - y);
    return {panels.accepted(), panels.behind(open, y, behind), open, y, span};
}

}  // namespace czsweep::converged

#include "converged/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/collocation_sums.hpp"

namespace czsweep::converged {
namespace {

using std::numbers::pi;

/// The panel that holds a distance; the last one beyond them all.
std::size_t panel_at(std::span<const ZonePanel> panels, double distance) {
    std::size_t index = 0;
    while (index + 1 < panels.size() && panels[index].end < distance) {
        ++index;
    }
    return index;
}

}  // namespace

Profile::Profile(const Zone& zone, double span, const Scheme& scheme)
    : scheme_(&scheme),
      panels_(std::span(zone.panels()).first(panel_at(zone.panels(), span) + 1)),
      span_(span),
      tail_(zone.tail()) {
    const auto whole = std::span(zone.points()).first((panels_.size() - 1) * scheme.gauss.size());
    points_.assign(whole.begin(), whole.end());
    add_cut_panel(zone);

    const ZonePoint& innermost = zone.points().front();
    for (std::size_t i = 0; i < scheme.zone_tail.size(); ++i) {
        const double distance = tail_ * scheme.zone_tail.nodes[i];
        const double f =
            std::exp(innermost.log_f - scheme.p * std::log(distance / innermost.distance));
        distances_.push_back(distance);
        forces_.push_back(f * tail_ * scheme.zone_tail.weights[i] / (pi * std::sqrt(distance)));
    }
    for (const ZonePoint& point : points_) {
        ds_.push_back(point.weight / (2 * std::sqrt(point.distance)));
        distances_.push_back(point.distance);
        forces_.push_back(2 / pi * std::exp(point.log_f) * ds_.back());
    }
    add_masses(zone);
}

void Profile::add_cut_panel(const Zone& zone) {
    const Rule& gauss = scheme_->gauss;
    const ZonePanel& panel = panels_.back();
    const auto parents = std::span(zone.points()).subspan(points_.size(), gauss.size());
    Polynomial log_f{};
    Polynomial log_age{};
    for (std::size_t i = 0; i < gauss.size(); ++i) {
        add_scaled(log_f, parents[i].log_f, gauss.basis[i]);
        add_scaled(log_age, std::log(parents[i].age), gauss.basis[i]);
    }
    cut_x_ = span_ < panel.end ? std::max(panel.x(span_), -1 + 1e-9) : 1;
    edge_f_ = std::exp(evaluate(log_f, cut_x_));

    // The creep integrand starts like a power 3/2 at the crack's tip, so the nodes crowd there.
    for (std::size_t i = 0; i < scheme_->cut.size(); ++i) {
        const double root = (1 - scheme_->cut.nodes[i]) / 2;
        const double x = cut_x_ - (cut_x_ + 1) * root * root;
        const double u = panel.map.u(x);
        const double dy = scheme_->cut.weights[i] * (cut_x_ + 1) * root * panel.map.stretch(u);
        cut_nodes_.push_back(x);
        points_.push_back({panel.distance_at(u), dy * std::exp(panel.y - u), dy, parents[0].step,
                           panel.y - u, std::exp(evaluate(log_age, x)), evaluate(log_f, x),
                           nullptr});
    }
}

void Profile::add_masses(const Zone& zone) {
    const Rule& gauss = scheme_->gauss;
    densities_.resize(panels_.size());
    panel_masses_.resize(panels_.size());
    masses_.resize(points_.size());
    double beyond = 0;
    for (std::size_t panel = panels_.size(); panel-- > 0;) {
        const bool is_cut = panel + 1 == panels_.size();
        const std::size_t first = panel * gauss.size();
        Polynomial& density = densities_[panel];
        for (std::size_t i = 0; i < gauss.size(); ++i) {
            const ZonePoint& point = zone.points()[first + i];
            add_scaled(density, std::exp(point.log_f) * point.weight / gauss.weights[i],
                       gauss.basis[i]);
        }
        panel_masses_[panel] = beyond + primitive(density, is_cut ? cut_x_ : 1);
        const std::vector<double>& nodes = is_cut ? cut_nodes_ : gauss.nodes;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            masses_[first + i] = panel_masses_[panel] - primitive(density, nodes[i]);
        }
        beyond = panel_masses_[panel] - primitive(density, -1);
    }
}

double Profile::mass(double distance) const {
    const std::size_t panel = panel_at(panels_, distance);
    const double x =
        distance < panels_[panel].end ? panels_[panel].x(std::max(distance, tail_)) : 1;
    return panel_masses_[panel] - primitive(densities_[panel], std::max(x, -1.0));
}

double Profile::edge_force() const {
    return edge_f_ * std::sqrt(span_) / pi;
}

double Profile::load() const {
    return std::accumulate(forces_.begin(), forces_.end(), 0.0);
}

double Profile::f_ahead(double distance) const {
    return kernels::pole_sum(forces_, distances_, distance) / std::sqrt(distance);
}

// Integration by parts turns the logarithmic kernel into a divided difference of the mass M,
// which is smooth. With P^2 the distance,
//     pi (u - P) = M(P) ln((S - P) / (S + P)) / 2 - P int (M(P) - M(s)) / (s^2 - P^2) ds.
double Profile::opening(double distance) const {
    if (distance <= 2 * tail_) {
        return 0;
    }
    const double P = std::sqrt(distance);
    const double S = std::sqrt(span_);
    const double here = distance < span_ ? mass(distance) : 0;
    double sum = std::sqrt(tail_) * (here - mass(tail_)) / (tail_ / 3 - distance);
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const double apart = points_[i].distance - distance;
        const bool coincide = std::abs(apart) < 1e-8 * distance;
        sum += ds_[i] * (coincide ? std::exp(points_[i].log_f) : (here - masses_[i]) / apart);
    }
    const double edge = P < S ? here * std::log((S - P) / (S + P)) / 2 : 0;
    return P + (edge - P * sum) / pi;
}

void Profile::gather(std::span<const double> by_node, std::span<double> by_point) const {
    const std::size_t tail_nodes = scheme_->zone_tail.size();
    const std::size_t whole = points_.size() - cut_nodes_.size();
    std::fill(by_point.begin(), by_point.end(), 0.0);
    std::copy_n(&by_node[tail_nodes], whole, by_point.begin());
    Polynomial moments{};
    for (std::size_t i = 0; i < cut_nodes_.size(); ++i) {
        add_scaled(moments, by_node[tail_nodes + whole + i], powers(cut_nodes_[i]));
    }
    for (std::size_t i = 0; i < scheme_->gauss.size(); ++i) {
        by_point[whole + i] = std::inner_product(moments.begin(), moments.end(),
                                                 scheme_->gauss.basis[i].begin(), 0.0);
    }
    for (std::size_t i = 0; i < tail_nodes; ++i) {
        by_point[0] += by_node[i];
    }
}

}  // namespace czsweep::converged

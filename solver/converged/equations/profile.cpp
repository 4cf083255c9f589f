#include "converged/equations/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "kernels/opening_sums.hpp"

namespace czsweep::converged {

using std::numbers::pi;

Profile::Profile(const Zone& zone, double span, const Scheme& scheme)
    : span_(span), tail_(zone.tail()), per_panel_(scheme.gauss.size()) {
    pieces_.reserve(zone.panels().size());
    for (const ZonePanel& panel : zone.panels()) {
        pieces_.push_back({panel});
        if (panel.end >= span) {
            break;
        }
    }
    const std::size_t size = whole() + scheme.cut.size();
    const std::size_t nodes = scheme.zone_tail.size() + size;
    slab_ = numerics::Slab((ZonePoints::columns + 1) * size + scheme.cut.size() + 2 * nodes);
    points_ = ZonePoints(slab_, size);
    masses_ = slab_.take(size);
    cut_nodes_ = slab_.take(scheme.cut.size());
    distances_ = slab_.take(nodes);
    forces_ = slab_.take(nodes);

    for (const auto column : {&ZonePoints::distance, &ZonePoints::ds, &ZonePoints::y,
                              &ZonePoints::dy, &ZonePoints::age, &ZonePoints::f}) {
        std::copy_n((zone.points().*column).begin(), whole(), (points_.*column).begin());
    }
    add_cut_panel(zone, scheme);
    add_forces(scheme);
    add_masses(zone, scheme.gauss);
}

void Profile::add_cut_panel(const Zone& zone, const Scheme& scheme) {
    const ZonePanel& panel = pieces_.back().panel;
    const Polynomial log_f = scheme.gauss.fit(zone.log_f().subspan(whole()));
    const Polynomial log_age = scheme.gauss.fit(zone.log_ages().subspan(whole()));
    cut_x_ = span_ < panel.end ? std::max(panel.x(span_), -1 + 1e-9) : 1;
    edge_f_ = std::exp(evaluate(log_f, cut_x_));

    const auto on_cut = [&](std::span<double> column) { return column.subspan(whole()); };
    const auto [distance, ds, y, dy, age, f] =
        std::array{on_cut(points_.distance), on_cut(points_.ds),  on_cut(points_.y),
                   on_cut(points_.dy),       on_cut(points_.age), on_cut(points_.f)};
    // The creep integrand starts like a power 3/2 at the crack's tip, so the nodes crowd there.
    // Each goes from x to u = start + gap * expm1(middle + half * x), and on to a distance of
    // -z * expm1(-u) behind the panel's y. The columns hold the exponentials' arguments first.
    for (std::size_t i = 0; i < cut_nodes_.size(); ++i) {
        const double root = (1 - scheme.cut.nodes[i]) / 2;
        const double x = cut_nodes_[i] = cut_x_ - (cut_x_ + 1) * root * root;
        y[i] = panel.map.middle + panel.map.half * x;
        dy[i] = scheme.cut.weights[i] * (cut_x_ + 1) * root;
        age[i] = evaluate(log_age, x);
        f[i] = evaluate(log_f, x);
    }
    kernels::apply_expm1(y);
    kernels::apply_exp(age);
    kernels::apply_exp(f);
    for (std::size_t i = 0; i < cut_nodes_.size(); ++i) {
        const double u = panel.map.start + panel.map.gap * y[i];
        y[i] = panel.y - u;
        dy[i] *= panel.map.stretch(u);
        distance[i] = -u;
    }
    kernels::apply_expm1(distance);
    for (std::size_t i = 0; i < cut_nodes_.size(); ++i) {
        const double from_origin = panel.z * (1 + distance[i]);
        distance[i] = panel.distance - panel.z * distance[i];
        ds[i] = dy[i] * from_origin / (2 * std::sqrt(distance[i]));
    }
}

void Profile::add_forces(const Scheme& scheme) {
    const Rule& tail = scheme.zone_tail;
    for (std::size_t i = 0; i < tail.size(); ++i) {
        distances_[i] = tail_ * tail.nodes[i];
        const double f = points_.f[0] * std::pow(distances_[i] / points_.distance[0], -scheme.p);
        forces_[i] = f * tail_ * tail.weights[i] / (pi * std::sqrt(distances_[i]));
    }
    for (std::size_t i = 0; i < points_.size(); ++i) {
        distances_[tail.size() + i] = points_.distance[i];
        forces_[tail.size() + i] = 2 / pi * points_.f[i] * points_.ds[i];
    }
}

void Profile::add_masses(const Zone& zone, const Rule& gauss) {
    const ZonePoints& parent = zone.points();
    double beyond = 0;
    for (std::size_t index = pieces_.size(); index-- > 0;) {
        Piece& piece = pieces_[index];
        const bool is_cut = index + 1 == pieces_.size();
        const std::size_t first = index * per_panel_;
        Polynomial density{};
        for (std::size_t i = 0; i < per_panel_; ++i) {
            const double weight = 2 * std::sqrt(parent.distance[first + i]) * parent.ds[first + i];
            add_scaled(density, parent.f[first + i] * weight / gauss.weights[i], gauss.basis[i]);
        }
        piece.mean_density = mean_from_zero(density);
        piece.at_middle = beyond - piece.mass(is_cut ? cut_x_ : 1);
        const std::span<const double> nodes = is_cut ? cut_nodes_ : std::span(gauss.nodes);
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            masses_[first + i] = piece.mass(nodes[i]);
        }
        beyond = piece.mass(-1);
    }
}

double Profile::mass(double distance) const {
    const auto piece = std::find_if(pieces_.begin(), pieces_.end() - 1,
                                    [&](const Piece& each) { return each.panel.end >= distance; });
    return piece->mass(distance < piece->panel.end ? piece->panel.x(distance) : 1);
}

std::size_t Profile::step_of(std::size_t point) const {
    return pieces_[std::min(point, whole()) / per_panel_].panel.step;
}

double Profile::edge_force() const {
    return edge_f_ * std::sqrt(span_) / pi;
}

double Profile::load() const {
    return std::reduce(forces_.begin(), forces_.end());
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
    const double sum =
        std::sqrt(tail_) * (here - pieces_.front().mass(-1)) / (tail_ / 3 - distance) +
        kernels::divided_differences({points_.distance, masses_, points_.f}, points_.ds, distance,
                                     here);
    const double edge = P < S ? here * std::log((S - P) / (S + P)) / 2 : 0;
    return P + (edge - P * sum) / pi;
}

void Profile::gather(const kernels::ConstMatrix& by_node, const kernels::Matrix& by_parent,
                     const Scheme& scheme) const {
    const std::size_t tail = scheme.zone_tail.size();
    for (std::size_t row = 0; row < by_node.rows; ++row) {
        const double* const terms = by_node.row(row).data();
        std::fill_n(std::copy_n(terms + tail, whole(), &by_parent(row, 0)), per_panel_, 0.0);
        by_parent(row, 0) += std::reduce(terms, terms + tail);
    }
    std::vector<double> shares;
    shares.reserve(cut_nodes_.size() * per_panel_);
    for (const double x : cut_nodes_) {
        for (const Polynomial& basis : scheme.gauss.basis) {
            shares.push_back(evaluate(basis, x));
        }
    }
    kernels::add_product(1, by_node.block(0, tail + whole(), by_node.rows, cut_nodes_.size()),
                         {shares.data(), cut_nodes_.size(), per_panel_},
                         by_parent.block(0, whole(), by_node.rows, per_panel_));
}

}  // namespace czsweep::converged

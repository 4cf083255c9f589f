#include "converged/equations/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "kernels/opening_sums.hpp"
#include "model/uniform_state.hpp"

namespace czsweep::converged {
namespace {

using std::numbers::pi;

/// The crack's tip leaves at least this much of its panel, so that the nodes there stay apart.
constexpr double thinnest_piece = 1e-7;

/// The first panel that reaches the crack's tip, or else the last one.
const ZonePanel* panel_of(std::span<const ZonePanel> panels, const Tips& tips) {
    return &*std::partition_point(panels.begin(), panels.end() - 1, [&](const ZonePanel& panel) {
        return panel.far_u < panel.u(tips);
    });
}

double x_on(const ZonePanel& panel, const Tips& tips) {
    const double u = panel.u(tips);
    return u < panel.far_u ? panel.map.x(std::max(u, panel.map.u(-1))) : 1;
}

}  // namespace

Profile::Profile(const Zone& zone, const Tips& tips, const Scheme& scheme)
    : tips_(tips),
      tail_(zone.tail()),
      per_panel_(scheme.gauss.size()),
      panels_(zone.panels().data(), panel_of(zone.panels(), tips) + 1),
      pieces_(panels_.size()),
      crack_position_(tips.is_long() ? -tips.crack : tips.span) {
    const std::size_t size = whole() + scheme.crack_panel.size();
    const std::size_t nodes = scheme.zone_tail.size() + size;
    slab_ = numerics::Slab((ZonePoints::columns.size() + 4) * size + scheme.crack_panel.size() +
                           3 * nodes);
    points_ = ZonePoints(slab_, size);
    positions_ = slab_.take(size);
    masses_ = slab_.take(size);
    densities_ = slab_.take(size);
    ds_ = slab_.take(size);
    crack_nodes_ = slab_.take(scheme.crack_panel.size());
    distances_ = slab_.take(nodes);
    forces_ = slab_.take(nodes);
    force_slopes_ = slab_.take(nodes);

    for (const auto column : ZonePoints::columns) {
        std::copy_n((zone.points().*column).begin(), whole(), (points_.*column).begin());
    }
    add_crack_panel(zone, scheme);
    const bool is_long = tips.is_long();
    for (std::size_t i = 0; i < size; ++i) {
        const double x = std::sqrt(1 + points_.z[i]);
        positions_[i] = is_long ? -points_.z[i] : points_.distance[i];
        densities_[i] = points_.excess[i] / x;
        ds_[i] = points_.weight[i] * x;
    }
    add_forces(scheme);
    add_masses(zone, scheme.gauss);
}

void Profile::add_crack_panel(const Zone& zone, const Scheme& scheme) {
    const ZonePanel& panel = panels_.back();
    const Polynomial log_stress = scheme.gauss.fit(zone.log_stresses().subspan(whole()));
    const Polynomial log_age = scheme.gauss.fit(zone.points().log_age.subspan(whole()));
    crack_x_ = std::max(x_on(panel, tips_), -1 + thinnest_piece);
    edge_stress_ = std::exp(evaluate(log_stress, crack_x_));

    ZonePoints fresh;
    for (const auto column : ZonePoints::columns) {
        fresh.*column = (points_.*column).subspan(whole());
    }
    // The creep integrand starts like a power 3/2 at the crack's tip, so the nodes crowd there.
    // Each goes from x to u = start + gap * expm1(middle + half * x), and on to a distance of
    // -exp(y) * expm1(-u) behind the panel's y. The columns hold the exponentials' arguments first.
    for (std::size_t i = 0; i < fresh.size(); ++i) {
        const double root = (1 - scheme.crack_panel.nodes[i]) / 2;
        const double x = crack_nodes_[i] = crack_x_ - (crack_x_ + 1) * root * root;
        fresh.y[i] = panel.map.middle + panel.map.half * x;
        fresh.weight[i] = scheme.crack_panel.weights[i] * (crack_x_ + 1) * root;
        fresh.log_age[i] = evaluate(log_age, x);
        fresh.excess[i] = evaluate(log_stress, x);
    }
    kernels::apply_expm1(fresh.y);
    kernels::apply_expm1(fresh.excess);
    for (std::size_t i = 0; i < fresh.size(); ++i) {
        const double u = panel.map.start + panel.map.gap * fresh.y[i];
        fresh.z[i] = fresh.y[i] = panel.y - u;
        fresh.weight[i] *= panel.map.slope(u);
        fresh.distance[i] = -u;
    }
    kernels::apply_expm1(fresh.distance);
    kernels::apply_exp(fresh.z);
    for (std::size_t i = 0; i < fresh.size(); ++i) {
        const double from_origin = fresh.z[i];
        fresh.z[i] += panel.origin;
        fresh.distance[i] = panel.distance - panel.exp_y * fresh.distance[i];
        fresh.weight[i] =
            fresh.weight[i] * from_origin / (2 * std::sqrt(fresh.distance[i] * (1 + fresh.z[i])));
    }
}

// Beside the tip it is sigma^beta - 1 that follows the power law, as it does ahead of the tip. To
// first order that makes the share 1 - sigma^-beta of the stress singular, and the rest constant.
void Profile::add_forces(const Scheme& scheme) {
    const Rule& tail = scheme.zone_tail;
    const model::DamageLaw& law = scheme.damage;
    const double stress = 1 + points_.excess[0];
    const double constant_share = std::min(1.0, std::pow(stress, -law.beta));
    const double whole_weight = 2 / pi * std::sqrt(tail_ / tips_.c_squared());
    Polynomial powers{};
    Polynomial shares{};
    for (std::size_t i = 0; i < tail.size(); ++i) {
        distances_[i] = tail_ * tail.nodes[i];
        powers[i] = std::pow(distances_[i] / points_.distance[0], -law.p);
        shares[i] = powers[i] * tail.weights[i] / (2 * std::sqrt(tail.nodes[i]));
    }
    const double mean_power = std::reduce(shares.begin(), shares.end());
    const double constant_part = stress * constant_share * (1 - mean_power);
    for (std::size_t i = 0; i < tail.size(); ++i) {
        const double weight = whole_weight * shares[i] / mean_power;
        forces_[i] = weight * (stress * mean_power + constant_part - 1);
        force_slopes_[i] =
            weight * (stress * mean_power + (stress > 1 ? 1 - law.beta : 1) * constant_part);
    }
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const double weight = 2 / pi * points_.weight[i];
        distances_[tail.size() + i] = points_.distance[i];
        forces_[tail.size() + i] = weight * points_.excess[i];
        force_slopes_[tail.size() + i] = weight * (1 + points_.excess[i]);
    }
}

void Profile::add_masses(const Zone& zone, const Rule& gauss) {
    const ZonePoints& parent = zone.points();
    double beyond = 0;
    for (std::size_t index = pieces_.size(); index-- > 0;) {
        Piece& piece = pieces_[index];
        const bool holds_crack = index + 1 == pieces_.size();
        const std::size_t first = index * per_panel_;
        Polynomial density{};
        for (std::size_t i = 0; i < per_panel_; ++i) {
            const double weight =
                2 * std::sqrt(parent.distance[first + i]) * parent.weight[first + i];
            add_scaled(density, parent.excess[first + i] * weight / gauss.weights[i],
                       gauss.basis[i]);
        }
        piece.mean_density = mean_from_zero(density);
        piece.at_middle = beyond - piece.mass(holds_crack ? crack_x_ : 1);
        const std::span<const double> nodes = holds_crack ? crack_nodes_ : std::span(gauss.nodes);
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            masses_[first + i] = piece.mass(nodes[i]);
        }
        beyond = piece.mass(-1);
    }
}

double Profile::mass(const Tips& place) const {
    const ZonePanel* const panel = panel_of(panels_, place);
    return pieces_[static_cast<std::size_t>(panel - panels_.data())].mass(x_on(*panel, place));
}

std::size_t Profile::step_of(std::size_t point) const {
    return panels_[std::min(point, whole()) / per_panel_].step;
}

double Profile::edge_force() const {
    return edge_stress_ * std::sqrt(tips_.span / tips_.a_squared()) / pi;
}

double Profile::load() const {
    return model::uniform_load(tips_) + std::reduce(forces_.begin(), forces_.end());
}

void Profile::stress_ahead(std::span<const double> distances, std::span<double> values) const {
    kernels::pole_sums(forces_, distances_, distances, values);
    for (std::size_t i = 0; i < distances.size(); ++i) {
        values[i] += model::uniform_stress_ahead(tips_, distances[i]);
    }
}

double Profile::f_ahead(double distance) const {
    double value = 0;
    stress_ahead({&distance, 1}, {&value, 1});
    return value / std::sqrt(distance);
}

// Integration by parts turns the logarithmic kernel into a divided difference of the mass M,
// which is smooth. With P^2 the distance, and u_0 the opening for sigma = 1,
//     pi (u - u_0) = M(P) ln((S - P) / (S + P)) / 2 - P int (M(P) - M(s)) / (s^2 - P^2) ds.
double Profile::opening(double from_crack, double from_tip) const {
    const double uniform = model::uniform_opening(tips_, from_crack, from_tip);
    if (from_tip <= 2 * tail_) {
        return uniform;
    }
    const double P = std::sqrt(from_tip);
    const double S = std::sqrt(tips_.span);
    const double z = tips_.crack + from_crack;
    const double here = from_crack > 0 ? mass({z, from_tip}) : 0;
    const double sum =
        std::sqrt(tail_) * (here - pieces_.front().mass(-1)) / (tail_ / 3 - from_tip) +
        kernels::divided_differences({positions_, masses_, densities_}, ds_,
                                     tips_.is_long() ? -z : from_tip, here);
    const double edge = from_crack > 0 ? here * std::log(std::sqrt(from_crack) / (S + P)) : 0;
    return uniform + (edge - P * sum) / pi;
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
    shares.reserve(crack_nodes_.size() * per_panel_);
    for (const double x : crack_nodes_) {
        for (const Polynomial& basis : scheme.gauss.basis) {
            shares.push_back(evaluate(basis, x));
        }
    }
    kernels::add_product(1, by_node.block(0, tail + whole(), by_node.rows, crack_nodes_.size()),
                         {shares.data(), crack_nodes_.size(), per_panel_},
                         by_parent.block(0, whole(), by_node.rows, per_panel_));
}

}  // namespace czsweep::converged

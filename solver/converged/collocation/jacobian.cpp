// The derivatives of a step's equations.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "converged/collocation/collocation.hpp"
#include "converged/representation/step_load.hpp"
#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {
namespace {

using kernels::Matrix;

/// The step in kappa for the difference quotient of the opening.
constexpr double kappa_nudge = 1e-5;

Matrix take_matrix(numerics::Slab& slab, std::size_t rows, std::size_t columns) {
    return {slab.take(rows * columns).data(), rows, columns};
}

}  // namespace

void Collocation::jacobian(const Step& step, const Matrix& matrix,
                           const Matrix& opening_rows) const {
    std::fill_n(matrix.data, matrix.rows * matrix.stride, 0.0);
    std::vector<Polynomial> terms_by_rate(load_may_rise(step, *scheme_) ? max_terms : 0);
    for (std::size_t node = 0; node < instants_.size() && !terms_by_rate.empty(); ++node) {
        const Polynomial basis = load_basis(step, node, *scheme_);
        const Polynomial by_rate = load_by_rate(step, node);
        for (std::size_t k = 0; k < max_terms; ++k) {
            add_scaled(terms_by_rate[k], basis[k], by_rate);
        }
    }
    DamageGradient gradient(step, terms_by_rate, *scheme_);
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        const Matrix rows = matrix.block(node * block_, 0, block_, size());
        spread(gradient.of_total(instants_[node].zone.tip()), rows.row(rate_index()));
        for (double& entry : rows.row(rate_index())) {
            entry /= scheme_->damage.beta;
        }
        add_stress_terms(step, gradient, node, rows);
        add_direct_terms(step, node, rows);
        std::ranges::copy(rows.row(kappa_index()), opening_rows.row(node).begin());
    }
    add_crack_rows(step, matrix, opening_rows);
}

/// The derivatives of ln q at a node by the step's `log_rate`.
Polynomial Collocation::load_by_rate(const Step& step, std::size_t node) const {
    const StepQuadrature& way = instants_[node].zone.tip().own_nodes();
    std::vector<Polynomial> age_gradients;
    way.differentiate(step, age_gradients);
    const double by_log_time =
        scheme_->load.growth_rate(instant_in(step, way.duration(), *scheme_)) *
        scheme_->model_time(way.duration());
    Polynomial by_rate{};
    add_scaled(by_rate, by_log_time / way.duration(), age_gradients.back());
    return by_rate;
}

void Collocation::spread(const Gradient& gradient, std::span<double> row) const {
    const std::size_t terms = nodes_->size();
    const std::size_t width = scheme_->table.size();
    const std::size_t panels = tail_index() / width;
    for (std::size_t k = 0; k < terms; ++k) {
        const std::span<double> block = row.subspan(k * block_, block_);
        for (std::size_t panel = 0; panel < panels; ++panel) {
            // A whole polynomial is quicker to copy, and what follows overwrites its excess.
            const Polynomial& part = gradient.table[panel * terms + k];
            if (panel * width + max_terms <= block_) {
                std::copy(part.begin(), part.end(), &block[panel * width]);
            } else {
                std::copy_n(part.begin(), width, &block[panel * width]);
            }
        }
        block[tail_index()] = gradient.table[panels * terms + k][0];
        block[rate_index()] = gradient.log_rate[k];
        block[kappa_index()] = 0;
    }
}

void Collocation::add_term(std::span<double> row, std::size_t unknown, double factor,
                           const Polynomial& by_coefficient) const {
    for (std::size_t k = 0; k < nodes_->size(); ++k) {
        row[k * block_ + unknown] += factor * by_coefficient[k];
    }
}

/// The derivatives of a node's equations by ln sigma at the nodes of its profile.
void Collocation::stress_sensitivities(std::size_t node, const Matrix& rows) const {
    const Instant& instant = instants_[node];
    const Profile& profile = profiles_[node];
    const std::span<const double> forces = profile.force_slopes();
    for (std::size_t row = 0; row < instant.probes.size(); ++row) {
        kernels::pole_terms(forces, profile.distances(), instant.probes[row],
                            1 / instant.probe_sums[row], rows.row(row));
    }
    std::transform(forces.begin(), forces.end(), rows.row(tail_index()).begin(),
                   [per_load = 1 / profile.load()](double force) { return force * per_load; });
    std::fill_n(&rows(rate_index(), 0), rows.columns, 0.0);

    const std::span<double> opening = rows.row(kappa_index());
    // The kernel is ln((S - s) / (S + s)), and it vanishes beside the zone's tip.
    const double S = std::sqrt(profile.tips().span);
    const std::size_t tail = scheme_->zone_tail.size();
    std::fill_n(opening.begin(), tail, 1.0);
    for (std::size_t i = tail; i < forces.size(); ++i) {
        const double sum = S + std::sqrt(profile.distances()[i]);
        opening[i] = std::max(profile.from_crack(i - tail) / (sum * sum), 1e-30);
    }
    kernels::apply_log(opening);
    const double per_opening = std::exp(instant.zone.log_load()) / (2 * instant.elastic_opening);
    for (std::size_t i = 0; i < forces.size(); ++i) {
        opening[i] *= forces[i] * std::sqrt(profile.distances()[i]) * per_opening;
    }
}

/// The terms that act through the stress in the zone.
void Collocation::add_stress_terms(const Step& step, DamageGradient& gradient, std::size_t node,
                                   const Matrix& rows) const {
    const Zone& zone = instants_[node].zone;
    const Profile& profile = profiles_[node];
    const std::size_t own = std::min(zone.own().size(), profile.parents());
    numerics::Slab slab(block_ * (profile.force_slopes().size() + profile.parents()) +
                        own * size());
    const Matrix by_node = take_matrix(slab, block_, profile.force_slopes().size());
    const Matrix by_point = take_matrix(slab, block_, profile.parents());
    stress_sensitivities(node, by_node);
    profile.gather(by_node, by_point, *scheme_);

    if (load_may_rise(step, *scheme_)) {
        // The stresses are shares of the load, and the opening is in proportion to it.
        const Polynomial by_rate = load_by_rate(step, node);
        for (std::size_t row = 0; row < block_; ++row) {
            const std::span<const double> terms = by_point.row(row);
            add_term(rows.row(row), rate_index(),
                     (row == kappa_index() ? 1 : 0) - std::reduce(terms.begin(), terms.end()),
                     by_rate);
        }
    }

    // Points that joined in this step depend on all of its unknowns.
    const StepQuadrature& points = zone.own().points();
    const Matrix point_rows = take_matrix(slab, own, size());
    std::vector<Polynomial> age_gradients;
    points.differentiate(step, age_gradients);
    for (std::size_t i = 0; i < own; ++i) {
        Gradient& each = gradient.of_stress(zone.own().integral_near(i), points.age[i]);
        add_scaled(each.log_rate, each.log_age / points.age[i], age_gradients[i]);
        spread(each, point_rows.row(i));
    }
    kernels::add_product(1, by_point.block(0, 0, block_, own), point_rows, rows);
    if (own == profile.parents()) {
        return;
    }

    // Older ones depend only on the time that it has taken.
    const std::span<const double> slopes = zone.older_slopes();
    for (std::size_t row = 0; row < block_; ++row) {
        const std::span<const double> older = by_point.row(row).subspan(own);
        const double by_log_time =
            std::transform_reduce(older.begin(), older.end(), slopes.begin(), 0.0);
        add_term(rows.row(row), rate_index(), by_log_time / points.duration(),
                 age_gradients.back());
    }
}

/// The terms in which an unknown appears itself.
void Collocation::add_direct_terms(const Step& step, std::size_t node, const Matrix& rows) const {
    const Instant& instant = instants_[node];
    const Profile& profile = profiles_[node];
    const Polynomial in_xi = powers(nodes_->nodes[node]);
    const Tips& tips = profile.tips();
    const double edge_force = tips.log_span_by_kappa() * profile.edge_force();

    const std::size_t width = scheme_->table.size();
    for (std::size_t row = 0; row < instant.probes.size(); ++row) {
        const double x = scheme_->table.nodes[row % width];
        const Polynomial in_x = powers(x, StressTable::factor(row / width, x));
        for (std::size_t j = 0; j < width; ++j) {
            add_term(rows.row(row), row / width * width + j, -in_x[j], in_xi);
        }
        const double ahead = instant.probes[row];
        add_term(rows.row(row), kappa_index(),
                 edge_force * ahead / ((ahead + tips.span) * instant.probe_sums[row]), in_xi);
    }
    add_term(rows.row(tail_index()), kappa_index(), edge_force / profile.load(), in_xi);

    if (condition_ != CrackCondition::held) {
        const double y = instant.zone.y();
        const Profile shorter(instant.zone,
                              Tips::from_kappa(step.tip(y), tips.kappa() - kappa_nudge), *scheme_);
        const double opening = std::exp(instant.zone.log_load()) * shorter.crack_opening();
        add_term(rows.row(kappa_index()), kappa_index(),
                 (1 - opening / instant.elastic_opening) / kappa_nudge, in_xi);
    }
}

/// Turns the rows for ln of the elastic openings into those for ln of the whole ones, and writes
/// the rows of the crack's condition. Creep at one node follows the elastic opening at all nodes.
/// Where it is quick, the crack is as near to running away as in the relaxed solid, and Newton's
/// method needs that coupling to converge.
void Collocation::add_crack_rows(const Step& step, const Matrix& matrix,
                                 const Matrix& opening_rows) const {
    const Matrix elastic = opening_rows.block(0, 0, nodes_->size(), size());
    for (std::size_t node = 0; node < nodes_->size(); ++node) {
        const Matrix row = opening_rows.block(nodes_->size() + node, 0, 1, size());
        std::ranges::fill(row.row(0), 0.0);
        const Instant& instant = instants_[node];
        const Creep& creep = instant.creep;
        const double per_opening = 1 / (instant.elastic_opening + creep.value);
        Polynomial shares{};
        for (std::size_t other = 0; other < nodes_->size(); ++other) {
            shares[other] = dot(creep.by_log_elastic_opening, nodes_->basis[other]);
        }
        shares[node] += instant.elastic_opening;
        kernels::add_product(per_opening, {shares.data(), 1, nodes_->size()}, elastic, row);

        Polynomial by_kappa =
            step.starts_stage ? Polynomial{dot(creep.by_kappa, steady_advance())} : creep.by_kappa;
        add_scaled(by_kappa, creep.by_own_kappa, powers(nodes_->nodes[node]));
        add_term(row.row(0), kappa_index(), per_opening, by_kappa);
        add_term(row.row(0), rate_index(), per_opening, creep.by_log_rate);

        const std::span<double> crack = matrix.row(node * block_ + kappa_index());
        if (condition_ == CrackCondition::critical) {
            std::ranges::copy(row.row(0), crack.begin());
        } else {
            std::ranges::fill(crack, 0.0);
            add_term(crack, condition_ == CrackCondition::held ? kappa_index() : rate_index(), 1,
                     powers(nodes_->nodes[node]));
        }
    }
}

}  // namespace czsweep::converged

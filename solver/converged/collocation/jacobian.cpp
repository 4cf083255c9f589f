// The derivatives of a step's equations.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "converged/collocation/collocation.hpp"
#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {
namespace {

using kernels::Matrix;

Matrix take_matrix(numerics::Slab& slab, std::size_t rows, std::size_t columns) {
    return {slab.take(rows * columns).data(), rows, columns};
}

}  // namespace

void Collocation::jacobian(const Step& step, const Matrix& matrix) const {
    std::fill_n(matrix.data, matrix.rows * matrix.stride, 0.0);
    DamageGradient gradient(step, *scheme_);
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        const Matrix rows = matrix.block(node * block_, 0, block_, size());
        spread(gradient.of_total(instants_[node].zone.tip()), rows.row(rate_index()));
        for (double& entry : rows.row(rate_index())) {
            entry /= scheme_->parameters.beta;
        }
        add_stress_terms(step, gradient, node, rows);
        add_direct_terms(step, node, rows);
    }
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
        block[span_index()] = 0;
    }
}

void Collocation::add_term(std::span<double> row, std::size_t unknown, double factor,
                           const Polynomial& by_coefficient) const {
    for (std::size_t k = 0; k < nodes_->size(); ++k) {
        row[k * block_ + unknown] += factor * by_coefficient[k];
    }
}

/// The derivatives of a node's equations by ln f at the nodes of its profile.
void Collocation::stress_sensitivities(std::size_t node, const Matrix& rows) const {
    const Instant& instant = instants_[node];
    const Profile& profile = profiles_[node];
    const std::span<const double> forces = profile.forces();
    for (std::size_t row = 0; row < instant.probes.size(); ++row) {
        kernels::pole_terms(forces, profile.distances(), instant.probes[row],
                            1 / instant.probe_sums[row], rows.row(row));
    }
    std::transform(forces.begin(), forces.end(), rows.row(tail_index()).begin(),
                   [per_load = 1 / profile.load()](double force) { return force * per_load; });
    std::fill_n(&rows(rate_index(), 0), rows.columns, 0.0);

    const std::span<double> opening = rows.row(span_index());
    if (instant.stands) {
        std::fill(opening.begin(), opening.end(), 0.0);
        return;
    }
    // Creep is taken to follow the elastic opening in proportion.
    const double S = std::sqrt(profile.span());
    for (std::size_t i = 0; i < forces.size(); ++i) {
        const double s = std::sqrt(profile.distances()[i]);
        opening[i] = std::max(S - s, 1e-12 * S) / (S + s);
    }
    kernels::apply_log(opening);
    for (std::size_t i = 0; i < forces.size(); ++i) {
        opening[i] *= forces[i] * std::sqrt(profile.distances()[i]) / (2 * instant.elastic_opening);
    }
}

/// The terms that act through the stress in the zone.
void Collocation::add_stress_terms(const Step& step, DamageGradient& gradient, std::size_t node,
                                   const Matrix& rows) const {
    const Zone& zone = instants_[node].zone;
    const Profile& profile = profiles_[node];
    const std::size_t own = std::min(zone.own().size(), profile.parents());
    numerics::Slab slab(block_ * (profile.forces().size() + profile.parents()) + own * size());
    const Matrix by_node = take_matrix(slab, block_, profile.forces().size());
    const Matrix by_point = take_matrix(slab, block_, profile.parents());
    stress_sensitivities(node, by_node);
    profile.gather(by_node, by_point, *scheme_);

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
    const std::vector<double> slopes = zone.older_slopes();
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
    const double blend = step.blend(instant.zone.y());
    const double edge_force = blend * profile.edge_force();

    const std::size_t width = scheme_->table.size();
    for (std::size_t row = 0; row < instant.probes.size(); ++row) {
        const Polynomial in_x = powers(scheme_->table.nodes[row % width]);
        for (std::size_t j = 0; j < width; ++j) {
            add_term(rows.row(row), row / width * width + j, -in_x[j], in_xi);
        }
        const double ahead = instant.probes[row];
        add_term(rows.row(row), span_index(),
                 edge_force * ahead / ((ahead + profile.span()) * instant.probe_sums[row]), in_xi);
    }
    add_term(rows.row(tail_index()), span_index(), edge_force / profile.load(), in_xi);

    const std::span<double> crack = rows.row(span_index());
    if (instant.stands) {
        add_term(crack, span_index(), blend, in_xi);
        return;
    }
    constexpr double nudge = 1e-4;
    const Profile shorter(instant.zone, profile.span() * std::exp(-nudge), *scheme_);
    const double elastic = (instant.elastic_opening - shorter.opening(shorter.span())) / nudge;
    const double per_opening = 1 / (instant.elastic_opening + instant.creep.value);
    add_term(crack, span_index(), blend * (elastic + instant.creep.by_own_span) * per_opening,
             in_xi);
    add_term(crack, span_index(), per_opening, instant.creep.by_stretching);
    add_term(crack, rate_index(), per_opening, instant.creep.by_log_rate);
}

}  // namespace czsweep::converged

#include "converged/collocation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/collocation_sums.hpp"

namespace czsweep::converged {
namespace {

/// The nodes reach this far past the guessed span, in its logarithm.
constexpr double spare_reach = 0.2;

/// ln of the span at y if the crack has stood still since the step began.
double standing_log_span(const Chronicle& chronicle, const Step& step, double y) {
    if (step.stage == 0) {
        return stationary_log_span(y);
    }
    const double since_origin = std::log(std::exp(step.first_log_span) + std::exp(y));
    if (step.opens_stage) {
        return since_origin;
    }
    // The slack keeps the last step's error from holding a slow crack back.
    const Step& last = chronicle.steps().back().step;
    const double slack = 10 * chronicle.scheme().resolution.accuracy;
    const double span = last.span(last.top) - std::exp(y) * std::expm1(last.top - y);
    return std::min(since_origin, std::log(span) + slack);
}

}  // namespace

Collocation::Collocation(Wake& wake, const Step& guess)
    : chronicle_(&wake.chronicle()),
      scheme_(&chronicle_->scheme()),
      nodes_(guess.opens_stage ? &scheme_->single : &scheme_->radau),
      block_(guess.ahead.panels() * scheme_->table.size() + 3),
      laid_log_rate_(guess.log_rate),
      laid_stretching_(guess.stretching) {
    const auto reach = [&](double y) { return guess.span(y) * std::exp(spare_reach); };
    double behind = 0;
    for (const double xi : nodes_->nodes) {
        const double y = guess.y(xi);
        behind = std::max(behind, reach(y) + std::exp(y) * std::expm1(guess.bottom() - y));
    }
    const std::vector<Wake::Part> parts = wake.behind(guess, guess.y(nodes_->nodes[0]), behind);

    instants_.reserve(nodes_->size());
    for (const double xi : nodes_->nodes) {
        const double y = guess.y(xi);
        std::vector<double> probes;
        const double scale = std::exp(evaluate(guess.ahead.log_scale, xi));
        for (std::size_t panel = 0; panel < guess.ahead.panels(); ++panel) {
            for (const double x : scheme_->table.nodes) {
                probes.push_back(scale / std::expm1(-guess.ahead.v(panel, x)));
            }
        }
        instants_.push_back({Zone(*chronicle_, parts, guess, y, reach(y)),
                             Past(*chronicle_, chronicle_->steps().size(), guess, y),
                             std::move(probes), standing_log_span(*chronicle_, guess, y)});
    }
}

bool Collocation::suits(const Step& step) const {
    return std::all_of(nodes_->nodes.begin(), nodes_->nodes.end(), [&](double xi) {
        const double span = step.blend(step.y(xi)) *
                            (evaluate(step.stretching, xi) - evaluate(laid_stretching_, xi));
        const double rate = evaluate(step.log_rate, xi) - evaluate(laid_log_rate_, xi);
        return span < spare_reach && span > -2 * spare_reach && std::abs(rate) < 3;
    });
}

void Collocation::residual(Step& step, std::span<double> values) {
    profiles_.clear();
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        Instant& instant = instants_[node];
        const double xi = nodes_->nodes[node];
        const std::span<double> block = values.subspan(node * block_, block_);
        instant.zone.update(step);
        instant.tip.weigh(step, *scheme_);
        const Profile& profile =
            profiles_.emplace_back(instant.zone, step.span(step.y(xi)), *scheme_);

        const double scale = std::exp(evaluate(step.ahead.log_scale, xi));
        std::size_t row = 0;
        for (std::size_t panel = 0; panel < step.ahead.panels(); ++panel) {
            const Polynomial psi = step.ahead.slice(panel, xi);
            for (const double x : scheme_->table.nodes) {
                const double distance = instant.probes[row];
                block[row++] = std::log(profile.f_ahead(distance) * std::sqrt(distance + scale)) -
                               evaluate(psi, x);
            }
        }
        // The power law has no equation of its own: at the tip the stress ahead and the stress
        // in the zone each just repeat the other. That frees its unknown for K = 0.
        block[tail_index()] = std::log(profile.load());
        block[rate_index()] = std::log(instant.tip.damage().total) / scheme_->parameters.beta;
    }
    crack_residuals(step, values);
}

void Collocation::crack_residuals(Step& step, std::span<double> values) {
    if (scheme_->creeps) {
        fit_opening_shape(step, profiles_, *nodes_, *scheme_);
    }
    std::vector<double> log_openings;
    switched_ = false;
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        Instant& instant = instants_[node];
        const Profile& profile = profiles_[node];
        const double y = instant.zone.y();
        instant.elastic_opening = profile.opening(profile.span());
        if (scheme_->creeps) {
            instant.creep = creep_at_cut(profile, *chronicle_, step, y);
        }
        log_openings.push_back(std::log(instant.elastic_opening + instant.creep.value));

        // The crack stands where the opening delta_c would take it backwards.
        const double healing = step.log_span(y) - instant.standing_log_span;
        const double excess = log_openings.back() - std::log(scheme_->parameters.delta_c);
        const bool stands = step.stage == 0 || (healing > -1e-12 && excess < 0);
        switched_ |= stands != std::exchange(instant.stands, stands);
        values[node * block_ + span_index()] = stands ? healing : excess;
    }
    step.log_opening = nodes_->fit(log_openings);
}

void Collocation::jacobian(const Step& step, std::span<double> matrix) const {
    std::fill(matrix.begin(), matrix.end(), 0.0);
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        const std::span<double> rows = matrix.subspan(node * block_ * size(), block_ * size());
        add_stress_rows(step, node, rows);
        add_direct_terms(step, node, rows);
    }
}

/// The derivatives of a node's equations by ln f at the zone's points, row by row.
std::vector<double> Collocation::stress_sensitivities(std::size_t node) const {
    const Instant& instant = instants_[node];
    const Profile& profile = profiles_[node];
    const std::vector<double>& forces = profile.forces();
    const std::vector<double>& distances = profile.distances();
    const std::size_t points = instant.zone.points().size();
    std::vector<double> rows(block_ * points);
    std::vector<double> by_node(forces.size());
    const auto add_row = [&](std::size_t row, double total, const auto& kernel) {
        for (std::size_t i = 0; i < forces.size(); ++i) {
            by_node[i] = forces[i] / total * kernel(distances[i]);
        }
        profile.gather(by_node, std::span(rows).subspan(row * points, points));
    };
    for (std::size_t row = 0; row < instant.probes.size(); ++row) {
        const double ahead = instant.probes[row];
        add_row(row, kernels::pole_sum(forces, distances, ahead),
                [ahead](double distance) { return ahead / (ahead + distance); });
    }
    add_row(tail_index(), profile.load(), [](double /*distance*/) { return 1.0; });
    if (!instant.stands) {
        // Creep is taken to follow the elastic opening in proportion.
        const double S = std::sqrt(profile.span());
        add_row(span_index(), instant.elastic_opening, [S](double distance) {
            const double s = std::sqrt(distance);
            return s / 2 * std::log(std::max(S - s, 1e-12 * S) / (S + s));
        });
    }
    return rows;
}

void Collocation::spread(const Gradient& gradient, std::span<double> row) const {
    const std::size_t terms = nodes_->size();
    const std::size_t width = scheme_->table.size();
    const std::size_t panels = tail_index() / width;
    for (std::size_t k = 0; k < terms; ++k) {
        const std::span<double> block = row.subspan(k * block_, block_);
        for (std::size_t panel = 0; panel < panels; ++panel) {
            std::copy_n(gradient.table[panel * terms + k].begin(), width, &block[panel * width]);
        }
        block[tail_index()] = gradient.table[panels * terms + k][0];
        block[rate_index()] = gradient.log_rate[k];
    }
}

void Collocation::add_stress_rows(const Step& step, std::size_t node,
                                  std::span<double> rows) const {
    const Zone& zone = instants_[node].zone;
    const std::vector<ZonePoint>& points = zone.points();
    const std::vector<double> by_point = stress_sensitivities(node);

    // Points that joined in this step depend on all of its unknowns; older ones only on the time
    // that it has taken.
    const std::size_t own = zone.own_points();
    std::vector<double> point_rows((own + 1) * size());
    Gradient gradient;
    Polynomial age_by_log_rate{};
    const std::vector<double>& u = zone.own_offsets();
    for (std::size_t i = 0; i < own; ++i) {
        add_scaled(age_by_log_rate, 1, time_gradient(step, zone.y(), i > 0 ? u[i - 1] : 0, u[i]));
        points[i].past->stress_gradient(step, *scheme_, points[i].age, gradient);
        add_scaled(gradient.log_rate, gradient.log_age / points[i].age, age_by_log_rate);
        spread(gradient, std::span(point_rows).subspan(i * size(), size()));
    }
    age_by_log_rate = time_until_gradient(step, zone.y(), *scheme_);
    for (std::size_t k = 0; k < nodes_->size(); ++k) {
        point_rows[own * size() + k * block_ + rate_index()] = age_by_log_rate[k] / zone.own_time();
    }

    std::vector<double> factors(block_ * (own + 1));
    for (std::size_t row = 0; row < block_; ++row) {
        std::copy_n(&by_point[row * points.size()], own, &factors[row * (own + 1)]);
    }
    for (std::size_t i = own; i < points.size(); ++i) {
        const double by_log_time = points[i].past->damage().stress_slope(points[i].age, *scheme_) *
                                   (zone.own_time() / points[i].age);
        for (std::size_t row = 0; row < block_; ++row) {
            factors[row * (own + 1) + own] += by_point[row * points.size() + i] * by_log_time;
        }
    }
    kernels::multiply(factors, point_rows, size(), rows);
}

void Collocation::add_direct_terms(const Step& step, std::size_t node,
                                   std::span<double> rows) const {
    const Instant& instant = instants_[node];
    const Profile& profile = profiles_[node];
    const Polynomial in_xi = powers(nodes_->nodes[node]);
    const double blend = step.blend(instant.zone.y());
    const auto add = [&](std::size_t row, std::size_t unknown, double factor,
                         const Polynomial& by_term) {
        for (std::size_t k = 0; k < nodes_->size(); ++k) {
            rows[row * size() + k * block_ + unknown] += factor * by_term[k];
        }
    };

    const std::size_t width = scheme_->table.size();
    for (std::size_t row = 0; row < instant.probes.size(); ++row) {
        const Polynomial in_x = powers(scheme_->table.nodes[row % width]);
        for (std::size_t j = 0; j < width; ++j) {
            add(row, row / width * width + j, -in_x[j], in_xi);
        }
        const double ahead = instant.probes[row];
        add(row, span_index(),
            blend * profile.edge_force() * std::sqrt(ahead) /
                ((ahead + profile.span()) * profile.f_ahead(ahead)),
            in_xi);
    }
    add(tail_index(), span_index(), blend * profile.edge_force() / profile.load(), in_xi);

    Gradient gradient;
    instant.tip.total_gradient(step, *scheme_, gradient);
    const std::span<double> damage_row = rows.subspan(rate_index() * size(), size());
    spread(gradient, damage_row);
    for (double& entry : damage_row) {
        entry /= scheme_->parameters.beta;
    }

    if (instant.stands) {
        add(span_index(), span_index(), blend, in_xi);
        return;
    }
    constexpr double nudge = 1e-4;
    const Profile shorter(instant.zone, profile.span() * std::exp(-nudge), *scheme_);
    const double elastic = (instant.elastic_opening - shorter.opening(shorter.span())) / nudge;
    const double per_opening = 1 / (instant.elastic_opening + instant.creep.value);
    add(span_index(), span_index(), blend * (elastic + instant.creep.by_own_span) * per_opening,
        in_xi);
    add(span_index(), span_index(), per_opening, instant.creep.by_stretching);
    add(span_index(), rate_index(), per_opening, instant.creep.by_log_rate);
}

void Collocation::shift(Step& step, std::span<const double> change, double factor) const {
    const std::size_t terms = nodes_->size();
    const std::size_t width = scheme_->table.size();
    for (std::size_t k = 0; k < terms; ++k) {
        const std::span<const double> block = change.subspan(k * block_, block_);
        for (std::size_t j = 0; j <= tail_index(); ++j) {
            step.ahead.coefficients[j / width * terms + k][j % width] += factor * block[j];
        }
        step.log_rate[k] += factor * block[rate_index()];
        step.stretching[k] += factor * block[span_index()];
    }
    forbid_healing(step);
}

void Collocation::forbid_healing(Step& step) const {
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        const double y = instants_[node].zone.y();
        const double healing = step.log_span(y) - instants_[node].standing_log_span;
        if (healing > 0) {
            add_scaled(step.stretching, -healing / step.blend(y), nodes_->basis[node]);
        }
    }
}

Collocation::Sizes Collocation::measure(const Step& step, std::span<const double> change) const {
    const std::size_t width = scheme_->table.size();
    Sizes sizes;
    for (const double xi : nodes_->nodes) {
        const auto at_node = [&](std::size_t j) {
            double sum = 0;
            for (std::size_t k = nodes_->size(); k-- > 0;) {
                sum = sum * xi + change[k * block_ + j];
            }
            return std::abs(sum);
        };
        for (std::size_t j = 0; j <= tail_index(); j += width) {
            sizes.table = std::max(sizes.table, at_node(j));
        }
        sizes.log_rate = std::max(sizes.log_rate, at_node(rate_index()));
        sizes.log_span = std::max(sizes.log_span, step.blend(step.y(xi)) * at_node(span_index()));
    }
    return sizes;
}

}  // namespace czsweep::converged

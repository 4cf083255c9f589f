#include "converged/collocation/collocation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "converged/equations/opening_shape.hpp"
#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"

namespace czsweep::converged {
namespace {

/// The nodes reach this far past the guessed span, in its logarithm.
constexpr double spare_reach = 0.2;

/// ln of the span at y if the crack has stood still since the step began.
double standing_log_span(const AcceptedSteps& accepted, const Step& step, double y) {
    if (step.stage == 0) {
        return stationary_log_span(y);
    }
    const double since_origin = std::log(std::exp(step.first_log_span) + std::exp(y));
    if (step.starts_stage) {
        return since_origin;
    }
    // The slack keeps the last step's error from holding a slow crack back.
    const Step& last = accepted.last();
    const double slack = 10 * accepted.scheme().resolution.accuracy;
    const double span = last.span(last.top) - std::exp(y) * std::expm1(last.top - y);
    return std::min(since_origin, std::log(span) + slack);
}

}  // namespace

Collocation::Collocation(SegmentCache& cache, const Step& guess)
    : accepted_(&cache.accepted()),
      scheme_(&accepted_->scheme()),
      nodes_(&collocation_nodes(guess, *scheme_)),
      block_(guess.ahead.panels() * scheme_->table.size() + 3),
      laid_log_rate_(guess.log_rate),
      laid_stretching_(guess.stretching) {
    const auto reach = [&](double y) { return guess.span(y) * std::exp(spare_reach); };
    double behind = 0;
    for (const double xi : nodes_->nodes) {
        const double y = guess.y(xi);
        behind = std::max(behind, reach(y) + std::exp(y) * std::expm1(guess.bottom() - y));
    }
    const std::vector<SegmentCache::Part> parts =
        cache.behind(guess, guess.y(nodes_->nodes[0]), behind);

    // The table's nodes lie at these multiples of its scale.
    std::vector<double> multiples;
    for (std::size_t panel = 0; panel < guess.ahead.panels(); ++panel) {
        for (const double x : scheme_->table.nodes) {
            multiples.push_back(1 / std::expm1(-guess.ahead.v(panel, x)));
        }
    }
    instants_.reserve(nodes_->size());
    profiles_.reserve(nodes_->size());
    for (const double xi : nodes_->nodes) {
        const double y = guess.y(xi);
        const double scale = std::exp(evaluate(guess.ahead.log_scale, xi));
        std::vector<double> probes = multiples;
        for (double& probe : probes) {
            probe *= scale;
        }
        instants_.push_back({Zone(*accepted_, parts, guess, y, reach(y)), std::move(probes),
                             standing_log_span(*accepted_, guess, y)});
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
        if (shifted_) {
            instant.zone.update(step);
        }
        const Profile& profile =
            profiles_.emplace_back(instant.zone, step.span(step.y(xi)), *scheme_);

        kernels::pole_sums(profile.forces(), profile.distances(), instant.probes,
                           instant.probe_sums);
        const double scale = std::exp(evaluate(step.ahead.log_scale, xi));
        for (std::size_t row = 0; row < instant.probes.size(); ++row) {
            block[row] = instant.probe_sums[row] * std::sqrt(1 + scale / instant.probes[row]);
        }
        kernels::apply_log(block.first(instant.probes.size()));
        std::size_t row = 0;
        for (std::size_t panel = 0; panel < step.ahead.panels(); ++panel) {
            const Polynomial psi = step.ahead.slice(panel, xi);
            for (const double x : scheme_->table.nodes) {
                block[row++] -= evaluate(psi, x);
            }
        }
        // The power law has no equation of its own: at the tip the stress ahead and the stress
        // in the zone each just repeat the other. That frees its unknown for K = 0.
        block[tail_index()] = std::log(profile.load());
        block[rate_index()] = std::log(instant.zone.tip().total()) / scheme_->parameters.beta;
    }
    shifted_ = false;
    crack_residuals(step, values);
}

void Collocation::crack_residuals(Step& step, std::span<double> values) {
    const bool creeps = scheme_->creeps && step.stage > 0;
    if (creeps) {
        step.opening_shape = fit_opening_shape(profiles_, *nodes_, *scheme_);
    }
    std::vector<double> log_openings;
    switched_ = false;
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        Instant& instant = instants_[node];
        const Profile& profile = profiles_[node];
        const double y = instant.zone.y();
        instant.elastic_opening = profile.opening(profile.span());
        if (creeps) {
            instant.creep = creep_at_cut(profile, *accepted_, step, y);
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

void Collocation::shift(Step& step, std::span<const double> change, double factor) {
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
    shifted_ = true;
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

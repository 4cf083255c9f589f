#include "converged/collocation/collocation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "converged/equations/opening_shape.hpp"
#include "converged/representation/step_load.hpp"
#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"

namespace czsweep::converged {
namespace {

/// The nodes reach this far past the guessed crack's tip, in kappa. More would cost points that are
/// seldom used, and less would have them laid again more often.
constexpr double spare_reach = 0.2;
/// The nodes are laid again once ln(dt/dy) has changed by so much.
constexpr double spare_log_rate = 3;

}  // namespace

Collocation::Collocation(AcceptedPanels& panels, const Step& guess, CrackCondition condition)
    : accepted_(&panels.accepted()),
      scheme_(&accepted_->scheme()),
      nodes_(&collocation_nodes(guess, *scheme_)),
      condition_(condition),
      block_(guess.ahead.panels() * scheme_->table.size() + 3),
      laid_log_rate_(guess.log_rate),
      laid_kappa_(guess.kappa) {
    const auto reach = [&](double y) { return guess.span(y) * std::exp(spare_reach); };
    double behind = 0;
    for (const double xi : nodes_->nodes) {
        const double y = guess.y(xi);
        behind = std::max(behind, reach(y) + std::exp(y) * std::expm1(guess.bottom() - y));
    }
    const std::vector<AcceptedPanels::Part> parts =
        panels.behind(guess, guess.y(nodes_->nodes[0]), behind);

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
        const double scale = guess.table_scale(y);
        std::vector<double> probes = multiples;
        for (double& probe : probes) {
            probe *= scale;
        }
        instants_.push_back({Zone(*accepted_, parts, guess, y, reach(y)), std::move(probes)});
    }
}

bool Collocation::suits(const Step& step) const {
    return std::all_of(nodes_->nodes.begin(), nodes_->nodes.end(), [&](double xi) {
        const double kappa = evaluate(step.kappa, xi) - evaluate(laid_kappa_, xi);
        const double rate = evaluate(step.log_rate, xi) - evaluate(laid_log_rate_, xi);
        return kappa < spare_reach && kappa > -2 * spare_reach && std::abs(rate) < spare_log_rate;
    });
}

double Collocation::work() const {
    double terms = 0;
    for (const Instant& instant : instants_) {
        terms += static_cast<double>(instant.zone.points().size() *
                                     (size() + instant.zone.tip().distribution().ages.size()));
    }
    return terms;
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
            profiles_.emplace_back(instant.zone, step.tips(step.y(xi)), *scheme_);

        profile.stress_ahead(instant.probes, instant.probe_sums);
        const double scale = step.table_scale(step.y(xi));
        for (std::size_t row = 0; row < instant.probes.size(); ++row) {
            block[row] = instant.probe_sums[row] * std::sqrt(1 + scale / instant.probes[row]);
        }
        kernels::apply_log(block.first(instant.probes.size()));
        std::size_t row = 0;
        for (std::size_t panel = 0; panel < step.ahead.panels(); ++panel) {
            const Polynomial psi = step.ahead.slice(panel, xi);
            for (const double x : scheme_->table.nodes) {
                block[row++] -= StressTable::factor(panel, x) * evaluate(psi, x);
            }
        }
        // The power law has no equation of its own: at the tip the stress ahead and the stress
        // in the zone each just repeat the other. That frees its unknown for K = 0.
        block[tail_index()] = std::log(profile.load());
        block[rate_index()] = std::log(instant.zone.tip().total()) / scheme_->damage.beta;
    }
    shifted_ = false;
    crack_residuals(step, values);
}

void Collocation::crack_residuals(Step& step, std::span<double> values) {
    Polynomial logs{};
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        Instant& instant = instants_[node];
        instant.elastic_opening =
            std::exp(instant.zone.log_load()) * profiles_[node].crack_opening();
        logs[node] = std::log(instant.elastic_opening);
    }
    step.log_elastic_opening = nodes_->fit(logs);
    if (step.starts_stage && step.stage == 0) {
        // The zone grows self-similarly, and the opening like q S.
        add_scaled(step.log_elastic_opening, step.half / 2 + step.log_load[1], {-1, 1});
    }
    if (step.creeps) {
        step.opening_shape = fit_opening_shape(profiles_, *nodes_, *scheme_);
        for (std::size_t node = 0; node < instants_.size(); ++node) {
            Instant& instant = instants_[node];
            instant.creep = creep_at_end(profiles_[node], *accepted_, step, instant.zone.y());
            logs[node] = std::log(instant.elastic_opening + instant.creep.value);
        }
    }
    step.log_opening = nodes_->fit(logs);
    for (std::size_t node = 0; node < instants_.size(); ++node) {
        values[node * block_ + kappa_index()] =
            condition_ == CrackCondition::critical
                ? logs[node] - std::log(scheme_->parameters.delta_c)
                : 0;
    }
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
        if (step.starts_stage) {
            add_scaled(step.kappa, factor * block[kappa_index()], steady_advance());
        } else {
            step.kappa[k] += factor * block[kappa_index()];
        }
    }
    follow_load(step, *scheme_);
    shifted_ = true;
}

Collocation::Sizes Collocation::measure(std::span<const double> change) const {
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
        sizes.kappa = std::max(sizes.kappa, at_node(kappa_index()));
    }
    return sizes;
}

}  // namespace czsweep::converged

#include "converged/equations/damage_integral.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "kernels/table_sums.hpp"

namespace czsweep::converged {
namespace {

/// The power law's rule takes dt/dy to be constant, so it reaches this far in y at most.
constexpr double longest_tail = 0.01;

Mesh mesh_before(const Step& own, double y, const Scheme& scheme) {
    const double length = y - own.bottom();
    const double tail = std::min({own.tail_distance(y) / std::exp(y), length, longest_tail});
    Mesh mesh;
    for (std::size_t i = 0; i < scheme.damage_tail.size(); ++i) {
        mesh.u.push_back(tail * scheme.damage_tail.nodes[i]);
        mesh.du.push_back(tail * scheme.damage_tail.weights[i]);
    }
    append_graded(mesh, tail, length, tail, grading_at(own, y, scheme), scheme.gauss);
    return mesh;
}

}  // namespace

DamageIntegral::DamageIntegral(const AcceptedSteps& accepted, std::size_t count, const Step& own,
                               double y)
    : log_x_(std::log1p(own.tip(y)) / 2),
      start_time_(count > 0 ? accepted.steps()[count - 1].end_time : 0),
      own_(own, y, mesh_before(own, y, accepted.scheme())) {
    const Scheme& scheme = accepted.scheme();
    const model::DamageLaw& law = scheme.damage;
    log_factor_ = std::log(law.gamma) + law.gamma * scheme.log_unit + law.beta * log_x_;
    std::vector<StepOffset> offsets = accepted.offsets_from(own, y, own_.duration(), count);
    std::erase_if(offsets, [&](const StepOffset& offset) {
        // Near the uniform state a step also matters for the load that it lacked.
        const AcceptedStep& finished = accepted.steps()[offset.index];
        const Step& loaded = own.near_uniform ? own : finished.step;
        return !matters(finished, offset, evaluate(loaded.log_load, 1), scheme);
    });
    const auto quadrature_of = [&](const StepOffset& offset) -> const StepQuadrature& {
        return accepted.steps()[offset.index].quadrature(offset.gap, scheme);
    };
    std::size_t size = own_.size();
    for (const StepOffset& offset : offsets) {
        size += quadrature_of(offset).size();
    }
    const bool lower_loads = own.near_uniform && !scheme.load.is_unit();
    const std::size_t columns = 4 + (own.near_uniform ? 1 : 0) + (lower_loads ? 2 : 0);
    slab_ = numerics::Slab(columns * size + 2 * own_.size());
    v_ = slab_.take(own_.size());
    log_sums_ = slab_.take(own_.size());
    older_ages_ = slab_.take(size - own_.size());
    log_weights_ = slab_.take(size);
    ages_ = slab_.take(size);
    weights_ = slab_.take(size);
    if (own.near_uniform) {
        departures_ = slab_.take(size);
        own_full_weights_ = slab_.take(own_.size());
    }
    if (lower_loads) {
        log_durations_ = slab_.take(size);
        log_loads_ = slab_.take(size);
    }

    kernels::table_coordinates(0, own_.distance, own_.scale, v_, log_sums_);
    std::size_t first = own_.size();
    for (const StepOffset& offset : offsets) {
        const StepQuadrature& quadrature = quadrature_of(offset);
        // Until `add_up` fills them, two of the arrays lend their room.
        const std::span<double> v = ages_.subspan(first, quadrature.size());
        const std::span<double> log_sums = weights_.subspan(first, quadrature.size());
        kernels::table_coordinates(offset.distance, quadrature.distance, quadrature.scale, v,
                                   log_sums);
        read_table(accepted.steps()[offset.index].step,
                   {quadrature.xi, v, log_sums, quadrature.log_du}, first, scheme);
        for (std::size_t i = 0; i < quadrature.size(); ++i) {
            older_ages_[first - own_.size() + i] = offset.age + quadrature.age[i];
        }
        first += quadrature.size();
    }
    add_up(own, scheme);
}

void DamageIntegral::weigh(const Step& own, const Scheme& scheme) {
    own_.retime(own);
    add_up(own, scheme);
}

/// Whether a step adds any damage to speak of. For large b most steps do not.
bool DamageIntegral::matters(const AcceptedStep& finished, const StepOffset& offset,
                             double log_load, const Scheme& scheme) const {
    const model::DamageLaw& law = scheme.damage;
    // No point of the step was closer, or later, than its end, and f < q / sqrt(distance).
    const double log_bound = log_factor_ + law.beta * (log_load - std::log(offset.distance) / 2) +
                             finished.log_duration +
                             (law.gamma - 1) * std::log(own_.duration() + offset.age);
    return log_bound > scheme.log_negligible;
}

void DamageIntegral::read_table(const Step& step, const kernels::TableNodes& nodes,
                                std::size_t first, const Scheme& scheme) {
    const model::DamageLaw& law = scheme.damage;
    // ln(gamma sigma^beta dt).
    Polynomial in_time = step.log_rate;
    add_scaled(in_time, law.beta, step.log_load);
    kernels::evaluate_table({step.ahead.view(law.p), law.beta, in_time, log_factor_}, nodes,
                            log_weights_.subspan(first, nodes.xi.size()));
    if (departures_.empty()) {
        return;
    }
    // Beside the tip it is the departure that follows the power law, so its share stays that at the
    // table's end. The uniform state is then a solution of the discrete equations too.
    const std::span<double> departures = departures_.subspan(first, nodes.xi.size());
    std::fill(departures.begin(), departures.end(), 0.0);
    kernels::evaluate_table({step.ahead.view(0), -law.beta, Polynomial{}, -law.beta * log_x_},
                            {nodes.xi, nodes.v, nodes.log_sums, departures}, departures);
    kernels::apply_expm1(departures);
    for (std::size_t i = 0; i < nodes.xi.size() && !log_loads_.empty(); ++i) {
        log_durations_[first + i] = evaluate(step.log_rate, nodes.xi[i]) + nodes.known[i];
        log_loads_[first + i] = evaluate(step.log_load, nodes.xi[i]);
    }
}

void DamageIntegral::add_up(const Step& own, const Scheme& scheme) {
    read_table(own, {own_.xi, v_, log_sums_, own_.log_du}, 0, scheme);
    const auto older = std::copy_n(own_.age.begin(), own_.size(), ages_.begin());
    std::transform(older_ages_.begin(), older_ages_.end(), older,
                   [own_time = own_.duration()](double age) { return own_time + age; });
    const double gamma = scheme.damage.gamma;
    distribution_ = {ages_, weights_, 0,
                     kernels::age_weights(log_weights_, ages_, gamma - 1, weights_)};
    if (departures_.empty()) {
        return;
    }
    std::copy_n(weights_.begin(), own_.size(), own_full_weights_.begin());
    double departure = 0;
    for (std::size_t i = 0; i < weights_.size(); ++i) {
        departure += weights_[i] *= -departures_[i];
    }
    distribution_.uniform_time = scheme.model_time(start_time_ + own_.duration());
    if (log_loads_.empty()) {
        distribution_.total = departure + std::pow(distribution_.uniform_time, gamma);
    } else {
        distribution_.total =
            departure + std::exp(evaluate(own.log_uniform_damage, own.xi(own_.y)));
        subtract_lower_loads(own, scheme);
    }
}

/// Abel's sum has a closed form for a constant stress alone, so the weights also take what the
/// earlier loads lacked of the present one. That part of the sum vanishes with the time since
/// joining, as the rest of the departure does, so its error stays in proportion.
void DamageIntegral::subtract_lower_loads(const Step& own, const Scheme& scheme) {
    const model::DamageLaw& law = scheme.damage;
    const double log_load = evaluate(own.log_load, own.xi(own_.y));
    distribution_.uniform_power = std::exp(law.beta * log_load);
    const double log_factor = log_factor_ + law.beta * (log_load - log_x_);
    numerics::Slab slab(3 * weights_.size());
    const std::span<double> log_weights = slab.take(weights_.size());
    const std::span<double> at_present_load = slab.take(weights_.size());
    const std::span<double> changes = slab.take(weights_.size());
    for (std::size_t i = 0; i < weights_.size(); ++i) {
        log_weights[i] = log_durations_[i] + log_factor;
        changes[i] = law.beta * (log_loads_[i] - log_load);
    }
    kernels::age_weights(log_weights, ages_, law.gamma - 1, at_present_load);
    kernels::apply_expm1(changes);
    for (std::size_t i = 0; i < weights_.size(); ++i) {
        weights_[i] += at_present_load[i] * changes[i];
    }
}

}  // namespace czsweep::converged

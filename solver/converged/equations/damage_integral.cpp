#include "converged/equations/damage_integral.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/damage_sums.hpp"
#include "kernels/table_sums.hpp"

namespace czsweep::converged {
namespace {

Mesh mesh_before(const Step& own, double y, const Scheme& scheme) {
    const double length = y - own.bottom();
    const double tail = std::min({own.tail_distance(y) / std::exp(y), length, 0.01});
    Mesh mesh;
    mesh.u.reserve(96);
    mesh.du.reserve(96);
    for (std::size_t i = 0; i < scheme.damage_tail.size(); ++i) {
        mesh.u.push_back(tail * scheme.damage_tail.nodes[i]);
        mesh.du.push_back(tail * scheme.damage_tail.weights[i]);
    }
    append_graded(mesh, tail, length, tail, grading_at(own, y, scheme), scheme.gauss);
    return mesh;
}

double log_factor_at(double z, const Scheme& scheme) {
    return std::log(scheme.gamma) + scheme.gamma * scheme.log_unit +
           scheme.parameters.beta / 2 * std::log1p(z);
}

}  // namespace

DamageIntegral::DamageIntegral(const AcceptedSteps& accepted, std::size_t count, const Step& own,
                               double y)
    : log_factor_(log_factor_at(own.tip(y), accepted.scheme())),
      own_(own, y, mesh_before(own, y, accepted.scheme())) {
    const Scheme& scheme = accepted.scheme();
    std::vector<StepOffset> offsets = accepted.offsets_from(own, y, own_.duration(), count);
    std::erase_if(offsets, [&](const StepOffset& offset) {
        return !matters(accepted.steps()[offset.index], offset, scheme);
    });
    const auto quadrature_of = [&](const StepOffset& offset) -> const StepQuadrature& {
        return accepted.steps()[offset.index].quadrature(offset.gap, scheme);
    };
    std::size_t size = own_.size();
    for (const StepOffset& offset : offsets) {
        size += quadrature_of(offset).size();
    }
    slab_ = numerics::Slab(4 * size + own_.size());
    v_ = slab_.take(own_.size());
    log_sums_ = slab_.take(own_.size());
    older_ages_ = slab_.take(size - own_.size());
    log_weights_ = slab_.take(size);
    ages_ = slab_.take(size);
    weights_ = slab_.take(size);

    kernels::table_coordinates(0, own_.distance, own_.scale, v_, log_sums_);
    std::size_t first = own_.size();
    for (const StepOffset& offset : offsets) {
        const StepQuadrature& quadrature = quadrature_of(offset);
        // Until `add_up` fills them, two of the arrays lend their room.
        const std::span<double> v = ages_.subspan(first, quadrature.size());
        const std::span<double> log_sums = weights_.subspan(first, quadrature.size());
        kernels::table_coordinates(offset.distance, quadrature.distance, quadrature.scale, v,
                                   log_sums);
        kernels::evaluate_table(log_weight_in(accepted.steps()[offset.index].step, scheme),
                                {quadrature.xi, v, log_sums, quadrature.log_du},
                                log_weights_.subspan(first, quadrature.size()));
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

double DamageIntegral::log_stress(double age, const Scheme& scheme) const {
    const double mean = kernels::pole_sum(weights_, ages_, age) / total_;
    return abel_log_stress(std::log(mean), std::log(age), scheme);
}

/// Whether a step adds any damage to speak of. For large b most steps do not.
bool DamageIntegral::matters(const AcceptedStep& finished, const StepOffset& offset,
                             const Scheme& scheme) const {
    // No point of the step was closer, or later, than its end, and f < 1 / sqrt(distance).
    const double log_bound = log_factor_ - scheme.parameters.beta / 2 * std::log(offset.distance) +
                             finished.log_duration +
                             (scheme.gamma - 1) * std::log(own_.duration() + offset.age);
    return log_bound > scheme.log_negligible;
}

/// ln(gamma sigma^beta dt/dy).
kernels::TableForm DamageIntegral::log_weight_in(const Step& step, const Scheme& scheme) const {
    return {step.ahead.view(scheme.p), scheme.parameters.beta, step.log_rate, log_factor_};
}

void DamageIntegral::add_up(const Step& own, const Scheme& scheme) {
    kernels::evaluate_table(log_weight_in(own, scheme), {own_.xi, v_, log_sums_, own_.log_du},
                            log_weights_.first(own_.size()));
    const auto older = std::copy_n(own_.age.begin(), own_.size(), ages_.begin());
    std::transform(older_ages_.begin(), older_ages_.end(), older,
                   [own_time = own_.duration()](double age) { return own_time + age; });
    total_ = kernels::age_weights(log_weights_, ages_, scheme.gamma - 1, weights_);
}

}  // namespace czsweep::converged

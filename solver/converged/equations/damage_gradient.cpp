#include "converged/equations/damage_gradient.hpp"

#include <cmath>
#include <span>

#include "kernels/damage_sums.hpp"
#include "kernels/table_sums.hpp"
#include "model/uniform_state.hpp"

namespace czsweep::converged {

Gradient& DamageGradient::of_total(const DamageIntegral& integral) {
    differentiate(integral, {1, 0, -1 / integral.total(), scheme_->damage.gamma - 1});
    return gradient_;
}

Gradient& DamageGradient::of_stress(const DamageIntegral& integral, double age) {
    const model::DamageLaw& law = scheme_->damage;
    const DamageDistribution& damage = integral.distribution();
    const double sum = damage.uniform_time > 0
                           ? damage.abel_sum(age, *scheme_).value
                           : kernels::pole_sum(damage.weights, damage.ages, age);
    differentiate(integral,
                  {age, 1 / (law.beta * sum), 1 / (law.beta * integral.total()), law.gamma - 1});
    gradient_.log_age -= 1 / law.b;
    return gradient_;
}

void DamageGradient::turn_to(const DamageIntegral& integral) {
    integral_ = &integral;
    const std::size_t size = integral.own_nodes().size();
    xi_powers_.resize(size);
    x_powers_.resize(size);
    by_log_weight_.resize(size);
    by_age_.resize(size);
    by_log_full_weight_.resize(size);
    integral.own_nodes().differentiate(*own_, age_gradients_);
    runs_.clear();
    for (std::size_t i = 0; i < size; ++i) {
        const StressTable::Place place = own_->ahead.locate(integral.own_v()[i], scheme_->damage.p);
        xi_powers_[i] = powers(integral.own_nodes().xi[i]);
        x_powers_[i] =
            powers(place.x, scheme_->damage.beta * StressTable::factor(place.panel, place.x));
        if (runs_.empty() || runs_.back().panel != place.panel) {
            runs_.push_back({place.panel, i, 0});
        }
        ++runs_.back().size;
    }
}

void DamageGradient::differentiate(const DamageIntegral& integral, const kernels::PoleMix& mix) {
    if (&integral != integral_) {
        turn_to(integral);
    }
    const DamageDistribution& damage = integral.distribution();
    kernels::PoleSlopes slopes =
        kernels::pole_derivatives(damage.weights, damage.ages, mix, by_log_weight_, by_age_);
    const bool near_uniform = damage.uniform_time > 0;
    if (near_uniform) {
        const double age = mix.by_sum == 0 ? 1 : scheme_->model_time(mix.x);
        const model::UniformAbelSum uniform(scheme_->damage, damage.uniform_time, age);
        const double gamma = scheme_->damage.gamma;
        slopes.by_log_x += damage.uniform_power * mix.by_sum * uniform.by_log_age;
        slopes.by_later_ages += damage.uniform_power *
                                (mix.by_sum * uniform.by_log_joined -
                                 mix.by_total * gamma * std::pow(damage.uniform_time, gamma)) /
                                std::exp(std::log(damage.uniform_time) - scheme_->log_unit);
        // The times act on the departure alone, but the stress acts on the whole weight.
        const std::span<const double> full = integral.own_full_weights();
        for (std::size_t i = 0; i < full.size(); ++i) {
            by_log_full_weight_[i] =
                full[i] * (mix.by_sum * mix.x / (mix.x + damage.ages[i]) - mix.by_total);
        }
    }
    gradient_.log_age = slopes.by_log_x;

    const std::size_t terms = own_->ahead.terms;
    gradient_.log_rate = {};
    add_scaled(gradient_.log_rate, slopes.by_later_ages, age_gradients_.back());
    gradient_.table.assign(own_->ahead.coefficients.size(), Polynomial{});
    const std::vector<double>& by_log_power = near_uniform ? by_log_full_weight_ : by_log_weight_;
    for (const Run& run : runs_) {
        const auto part = [&](const auto& values) {
            return std::span(values).subspan(run.first, run.size);
        };
        kernels::add_moments({part(xi_powers_), part(x_powers_), part(by_log_power),
                              part(by_log_weight_), part(age_gradients_), part(by_age_)},
                             std::span(gradient_.table).subspan(run.panel * terms, terms),
                             gradient_.log_rate);
    }
    if (load_by_rate_.empty()) {
        return;
    }
    Polynomial by_log_load{};
    for (std::size_t i = 0; i < xi_powers_.size(); ++i) {
        add_scaled(by_log_load, scheme_->damage.beta * by_log_power[i], xi_powers_[i]);
    }
    for (std::size_t k = 0; k < max_terms; ++k) {
        add_scaled(gradient_.log_rate, by_log_load[k], load_by_rate_[k]);
    }
}

}  // namespace czsweep::converged

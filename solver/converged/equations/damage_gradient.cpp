#include "converged/equations/damage_gradient.hpp"

#include <span>

#include "kernels/damage_sums.hpp"
#include "kernels/table_sums.hpp"

namespace czsweep::converged {

Gradient& DamageGradient::of_total(const DamageIntegral& past) {
    differentiate(past, {1, 0, -1 / past.total(), scheme_->gamma - 1});
    return gradient_;
}

Gradient& DamageGradient::of_stress(const DamageIntegral& past, double age) {
    const double beta = scheme_->parameters.beta;
    const double sum = kernels::pole_sum(past.weights(), past.ages(), age);
    differentiate(past, {age, 1 / (beta * sum), 1 / (beta * past.total()), scheme_->gamma - 1});
    gradient_.log_age -= 1 / scheme_->parameters.b;
    return gradient_;
}

void DamageGradient::turn_to(const DamageIntegral& past) {
    integral_ = &past;
    const std::size_t size = past.own_nodes().size();
    xi_powers_.resize(size);
    x_powers_.resize(size);
    by_log_weight_.resize(size);
    by_age_.resize(size);
    past.own_nodes().differentiate(*own_, age_gradients_);
    runs_.clear();
    for (std::size_t i = 0; i < size; ++i) {
        const StressTable::Place place = own_->ahead.locate(past.own_v()[i], scheme_->p);
        xi_powers_[i] = powers(past.own_nodes().xi[i]);
        x_powers_[i] = powers(place.x, scheme_->parameters.beta);
        if (runs_.empty() || runs_.back().panel != place.panel) {
            runs_.push_back({place.panel, i, 0});
        }
        ++runs_.back().size;
    }
}

void DamageGradient::differentiate(const DamageIntegral& past, const kernels::PoleMix& mix) {
    if (&past != integral_) {
        turn_to(past);
    }
    const kernels::PoleSlopes slopes =
        kernels::pole_derivatives(past.weights(), past.ages(), mix, by_log_weight_, by_age_);
    gradient_.log_age = slopes.by_log_x;

    const std::size_t terms = own_->ahead.terms;
    gradient_.log_rate = {};
    add_scaled(gradient_.log_rate, slopes.by_later_ages, age_gradients_.back());
    gradient_.table.assign(own_->ahead.coefficients.size(), Polynomial{});
    for (const Run& run : runs_) {
        const auto part = [&](const auto& values) {
            return std::span(values).subspan(run.first, run.size);
        };
        kernels::add_moments({part(xi_powers_), part(x_powers_), part(by_log_weight_),
                              part(age_gradients_), part(by_age_)},
                             std::span(gradient_.table).subspan(run.panel * terms, terms),
                             gradient_.log_rate);
    }
}

}  // namespace czsweep::converged

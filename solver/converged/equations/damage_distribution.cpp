#include "converged/equations/damage_distribution.hpp"

#include <cmath>

#include "kernels/damage_sums.hpp"
#include "model/uniform_state.hpp"

namespace czsweep::converged {

AgeSeries DamageDistribution::abel_sum(double age, const Scheme& scheme) const {
    const auto [value, slope, curvature] = kernels::pole_series(weights, ages, age);
    if (uniform_time == 0) {
        return {value, slope, curvature};
    }
    const model::UniformAbelSum uniform(scheme.damage, uniform_time, scheme.model_time(age));
    return {value + uniform_power * uniform.value, slope + uniform_power * uniform.by_log_age,
            curvature + uniform_power * uniform.by_log_age_twice};
}

AgeSeries DamageDistribution::log_stress(double age, const Scheme& scheme) const {
    const model::DamageLaw& law = scheme.damage;
    const AgeSeries sum = abel_sum(age, scheme);
    const double slope = sum.slope / sum.value;
    return {law.log_zone_stress(std::log(sum.value / total), std::log(age) + scheme.log_unit),
            slope / law.beta - 1 / law.b, (sum.curvature / sum.value - slope * slope) / law.beta};
}

}  // namespace czsweep::converged

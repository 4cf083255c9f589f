#include "model/creep_law.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "kernels/elementwise.hpp"
#include "supervision.hpp"

namespace czsweep::model {
namespace {

/// No run lasts beyond t = 1, so any longer theta acts alike, and would only make t / theta
/// underflow.
constexpr double longest_theta = 1e16;
/// The kernels floor an exponential at 1e-304, and that must not add up to any creep.
constexpr double greatest_strength = 1e280;

}  // namespace

CreepLaw::CreepLaw(const Parameters& parameters) {
    if (parameters.material == Material::elastic) {
        return;
    }
    const double theta = std::min(parameters.theta, longest_theta);
    log_theta_ = std::log(theta);
    strength_ = parameters.m * theta;
    if (strength_ > greatest_strength) {
        throw RunFailure("the creep is too strong for double precision");
    }
}

double CreepLaw::creep(double log_time) const {
    return -strength_ * std::expm1(-std::exp(log_time - log_theta_));
}

void CreepLaw::evaluate(std::span<const double> log_times, std::span<double> values,
                        std::span<double> slopes) const {
    // The outputs hold exp(-t / theta) - 1 and t / theta first.
    std::transform(log_times.begin(), log_times.end(), slopes.begin(),
                   [&](double log_time) { return log_time - log_theta_; });
    kernels::apply_exp(slopes);
    std::transform(slopes.begin(), slopes.end(), values.begin(), std::negate<>());
    kernels::apply_expm1(values);
    for (std::size_t i = 0; i < values.size(); ++i) {
        slopes[i] *= strength_ * (1 + values[i]);
        values[i] *= -strength_;
    }
}

}  // namespace czsweep::model

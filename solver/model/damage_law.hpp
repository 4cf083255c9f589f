/// The law of damage, D = gamma int sigma^beta (t - tau)^(gamma - 1) dtau, and the stress that
/// keeps D = 1 in the zone.
#pragma once

#include <cmath>
#include <numbers>

#include "model/tip_exponent.hpp"

namespace czsweep::model {

struct DamageLaw {
    DamageLaw(double durability_exponent, double accumulation_exponent)
        : b(durability_exponent),
          beta(accumulation_exponent),
          gamma(beta / b),
          log_sinc(std::log(std::sin(std::numbers::pi * gamma) / (std::numbers::pi * gamma))),
          p(tip_exponent(beta, gamma)) {}

    /// ln sigma in the zone, a time `age` after joining it. Abel's equation gives
    ///     sigma^beta = sinc(pi gamma) age^-gamma mean,
    /// where "Abel's mean" is that of age / (age + r) over the damage that the point gathered at
    /// the times r before it joined.
    [[nodiscard]] double log_zone_stress(double log_mean, double log_age) const {
        return (log_sinc + log_mean) / beta - log_age / b;
    }

    bool operator==(const DamageLaw&) const = default;

    double b;
    double beta;
    double gamma;
    double log_sinc;  ///< ln(sin(pi gamma) / (pi gamma)).
    double p;         ///< The tip's exponent.
};

}  // namespace czsweep::model

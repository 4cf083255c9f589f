/// The damage that a point gathered before it joined the zone, and the stress that this fixes.
#pragma once

#include <span>

#include "converged/representation/scheme.hpp"

namespace czsweep::converged {

/// A function of the time since joining, near one such time.
struct AgeSeries {
    double value;
    double slope;      ///< By ln(age).
    double curvature;  ///< By ln(age) twice.
};

/// The damage as weights at the times r before the point joined. Near the uniform state the weights
/// hold only the departure from it, and the rest is that of a constant stress for `uniform_time`.
struct DamageDistribution {
    std::span<const double> ages;  ///< r.
    std::span<const double> weights;
    double uniform_time = 0;   ///< In the model's unit; 0 if the weights hold all the damage.
    double total = 0;          ///< 1 for the exact solution.
    double uniform_power = 1;  ///< That stress to the power beta. It is the load on joining.

    /// Abel's mean times the total, a time `age` after joining.
    [[nodiscard]] AgeSeries abel_sum(double age, const Scheme& scheme) const;
    /// ln sigma then.
    [[nodiscard]] AgeSeries log_stress(double age, const Scheme& scheme) const;
};

}  // namespace czsweep::converged

/// The law of creep: the opening is u(t) = u_e(t) + int J'(t - tau) u_e(tau) dtau, with the
/// compliance J(t) = 1 + m theta (1 - exp(-t / theta)) of the standard linear solid.
#pragma once

#include <span>

#include "czsweep/solver.hpp"

namespace czsweep::model {

/// Times span more decades than a double has, so they are given as logarithms.
class CreepLaw {
public:
    /// Throws `RunFailure` if the creep is too strong for a double.
    explicit CreepLaw(const Parameters& parameters);

    /// False for an elastic solid.
    [[nodiscard]] bool creeps() const { return strength_ > 0; }

    /// J(t) - 1.
    [[nodiscard]] double creep(double log_time) const;

    /// Writes that, and its derivative by ln t, at many times.
    void evaluate(std::span<const double> log_times, std::span<double> values,
                  std::span<double> slopes) const;

private:
    double log_theta_ = 0;
    double strength_ = 0;  ///< m theta.
};

}  // namespace czsweep::model

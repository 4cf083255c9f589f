/// The law of creep: the opening is u(t) = u_e(t) + int J'(t - tau) u_e(tau) dtau. The compliance
/// J(t) is that of the standard linear solid, of a series of such terms, or a power law.
#pragma once

#include <memory>
#include <span>

#include "czsweep/solver.hpp"
#include "model/creep_series.hpp"

namespace czsweep::model {

/// Times span more decades than a double has, so they are given as logarithms.
class CreepLaw {
public:
    /// For a run that lasts until `life` at most. Throws `RunFailure` if the creep is too strong
    /// for a double.
    CreepLaw(const Parameters& parameters, double life);

    /// False for an elastic solid.
    [[nodiscard]] bool creeps() const { return strength_ > 0; }

    /// J(t) - 1.
    [[nodiscard]] double creep(double log_time) const;

    /// Writes that, and its derivative by ln t, at many times.
    void evaluate(std::span<const double> log_times, std::span<double> values,
                  std::span<double> slopes) const;

private:
    double log_theta_ = 0;
    double strength_ = 0;                        ///< Of all terms together; 1 for a power law.
    double exponent_ = 0;                        ///< Of a power law; 0 for the others.
    std::shared_ptr<const CreepSeries> series_;  ///< For two terms or more.
};

}  // namespace czsweep::model

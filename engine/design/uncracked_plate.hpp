/// A plate without a crack, under the load of a run. No cracked plate outlasts it.
#pragma once

#include <vector>

#include "czsweep/solver.hpp"

namespace czsweep::design {

/// Times and loads are normalised, as in `Parameters`.
class UncrackedPlate {
public:
    explicit UncrackedPlate(const Parameters& parameters);

    [[nodiscard]] double load_at(double time) const;

    /// The logarithm of the factor on the load that would break the plate at this time. It falls
    /// with the time, and is infinite until the load begins.
    [[nodiscard]] double log_safety_factor(double time) const;

    /// The time until which the load is 0.
    [[nodiscard]] double start_of_load() const;

    /// The time at which the safety factor is 1.
    [[nodiscard]] double life() const;

private:
    /// Of a load that rose from `first` to `last` over `duration`, and did so `age` ago.
    [[nodiscard]] double segment_damage(double first, double last, double age,
                                        double duration) const;

    double beta_;
    double gamma_;
    std::vector<LoadPoint> path_;  ///< Not empty.
};

}  // namespace czsweep::design

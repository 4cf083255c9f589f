/// A plate without a crack, under the load of a run. No cracked plate outlasts it.
#pragma once

#include "czsweep/solver.hpp"
#include "model/load_path.hpp"

namespace czsweep::design {

/// Times and loads are normalised, as in `Parameters`.
class UncrackedPlate {
public:
    explicit UncrackedPlate(const Parameters& parameters);

    [[nodiscard]] double load_at(double time) const { return path_.load(time); }

    /// The logarithm of the factor on the load that would break the plate at this time. It falls
    /// with the time, and is infinite until the load begins.
    [[nodiscard]] double log_safety_factor(double time) const;

    /// The time until which the load is 0.
    [[nodiscard]] double start_of_load() const;

    /// The time at which the safety factor is 1.
    [[nodiscard]] double life() const { return path_.time(path_.life()); }

private:
    double beta_;
    model::LoadPath path_;
};

}  // namespace czsweep::design

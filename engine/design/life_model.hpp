/// A rough inverse of the solver, in closed form: the load, length or opening that gives a life.
///
/// It is good to a factor of a few. What matters is that it bends where the solver's life does: at
/// the corners of the load, at the times of creep, and near the uncracked life. So the value that
/// it gives for a solved life is nearly proportional to the true one, and the secant method needs
/// few steps. No result depends on it beyond the tolerance.
#pragma once

#include "czsweep/solver.hpp"
#include "design/uncracked_plate.hpp"
#include "schema/keys.hpp"

namespace czsweep::design {

class LifeModel {
public:
    /// `reference` is the plate with any one value of the key that is sought.
    LifeModel(KeyIndex sought, Parameters reference);

    /// ln(value / the reference's value), for a life in the reference's unit of time that ends
    /// after the load begins. It is finite, also beyond the uncracked life.
    [[nodiscard]] double log_value_for(double life) const;

    [[nodiscard]] const UncrackedPlate& uncracked() const { return uncracked_; }

private:
    [[nodiscard]] double compliance_at(double time) const;
    [[nodiscard]] double log_elastic_opening(double margin) const;

    KeyIndex sought_;
    Parameters reference_;
    UncrackedPlate uncracked_;
};

}  // namespace czsweep::design

/// The visco-elastic part of the opening: m times the integral of the elastic opening at that
/// point, faded by exp(-age / theta). The opening is linear in time between steps.
#pragma once

#include "czsweep/solver.hpp"

namespace czsweep::published {

/// What one point remembers at the last time.
struct CreepMemory {
    double offset = 0;
    double creep = 0;
    double elastic_opening = 0;
};

/// How one step carries the creep forward.
struct CreepWeights {
    double of_creep = 0;
    double of_old_opening = 0;
    double of_new_opening = 0;

    /// The memory after the step, when the elastic opening has become `new_opening`.
    [[nodiscard]] CreepMemory after(const CreepMemory& memory, double new_opening) const {
        return {memory.offset,
                of_creep * memory.creep + of_old_opening * memory.elastic_opening +
                    of_new_opening * new_opening,
                new_opening};
    }
};

class CreepLaw {
public:
    explicit CreepLaw(const Parameters& parameters);

    [[nodiscard]] bool acts() const { return m_ > 0; }
    [[nodiscard]] CreepWeights weights(double step) const;

private:
    double m_;
    double theta_;
};

}  // namespace czsweep::published

/// The visco-elastic part of the crack-tip opening: m times the integral of the elastic opening at
/// that point, faded by exp(-age / theta). The opening is linear in time between steps.
#pragma once

#include <deque>

#include "czsweep/solver.hpp"
#include "published/zone.hpp"

namespace czsweep::published {

class Creep {
public:
    /// What one point remembers at the last time.
    struct Memory {
        double offset = 0;
        double creep = 0;
        double elastic_opening = 0;
    };

    /// How one step carries the creep forward.
    struct Fading {
        double of_creep = 0;
        double of_old_opening = 0;
        double of_new_opening = 0;

        [[nodiscard]] double creep(const Memory& memory, double new_opening) const {
            return of_creep * memory.creep + of_old_opening * memory.elastic_opening +
                   of_new_opening * new_opening;
        }
    };

    Creep(const Parameters& parameters, const Options& options);

    [[nodiscard]] bool acts() const { return m_ > 0; }

    /// The memory of a point at or ahead of the crack tip. Away from the crack tip this costs one
    /// zone integral for each step that the point has spent in the zone.
    [[nodiscard]] Memory memory_at(double offset) const;

    /// The creep at that point `step` later, when its elastic opening has become `new_opening`.
    [[nodiscard]] double after(const Memory& memory, double step, double new_opening) const;

    /// Moves on by `step`, to a new zone and a new crack tip.
    void add(const Zone& zone, double step, const Memory& crack_tip);

private:
    struct Earlier {
        Zone zone;
        Fading fading;
    };

    [[nodiscard]] Fading fading(double step) const;

    double m_;
    double theta_;
    bool crack_can_move_;
    const Options* options_;
    Memory crack_tip_;
    std::deque<Earlier> zones_;  ///< Those that reach past the crack tip, the oldest first.
};

}  // namespace czsweep::published

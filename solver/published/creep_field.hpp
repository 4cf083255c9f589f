/// The creep at every point of the zone, any of which may be the next crack tip.
///
/// It is a weighted sum of the elastic openings that the point has had, one for each step that it
/// has spent in the zone. Most of those zones are gathered into a few groups.
#pragma once

#include <cstddef>
#include <deque>
#include <optional>

#include "czsweep/solver.hpp"
#include "published/creep.hpp"
#include "published/zone.hpp"
#include "published/zone_group.hpp"

namespace czsweep::published {

/// Whether a run needs the creep away from the crack tip.
[[nodiscard]] bool remembers_zones(const Parameters& parameters);

class CreepField {
public:
    CreepField(const Parameters& parameters, const Options& options);

    /// The memory of a point at or ahead of the crack tip.
    [[nodiscard]] CreepMemory memory_at(double offset) const;

    /// Moves on by one step, to a new zone and a new crack tip.
    void add(const Zone& zone, const CreepWeights& step_weights, const CreepMemory& crack_tip);

private:
    struct Earlier {
        Zone zone;
        double weight;
        std::optional<ZoneGroup> group{};  ///< One that starts with this zone.
    };

    void regroup(double advance);

    bool remembers_zones_;
    const Options* options_;
    CreepMemory crack_tip_;
    std::deque<Earlier> zones_;  ///< Those that reach past the crack tip, the oldest first.
};

}  // namespace czsweep::published

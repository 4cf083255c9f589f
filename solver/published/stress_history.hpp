/// The stress history of any point ahead of the zone.
#pragma once

#include <vector>

#include "published/compressed_history.hpp"
#include "published/zone.hpp"

namespace czsweep::published {

/// Keeps the last few zones as they are, and the earlier ones as a `CompressedHistory`.
class StressHistory {
public:
    explicit StressHistory(double beta);

    /// Adds the zone at a time `step` after the last one.
    void add(const Zone& zone, double step);

    /// Sets `rule` to the history, up to the last time, of the point `distance` ahead of the last
    /// tip, with ages counted from `step` after that time. Returns sigma^beta at the last time.
    double history(double distance, double step, AgeRule& rule) const;

private:
    struct Recent {
        Zone zone;
        double step = 0;  ///< Since the time before.
    };

    double beta_;
    std::vector<Recent> recent_;  ///< The newest first. The compressed history ends at the oldest.
    CompressedHistory compressed_;
};

}  // namespace czsweep::published

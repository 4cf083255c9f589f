/// The stress along the zone and at fixed points, for `Histories::full`.
#pragma once

#include "converged/equations/zone.hpp"

namespace czsweep::converged {

/// Adds the zone's stress and opening at a few instants of the open step, its end among them.
void record_profiles(ZoneProfiles& profiles, AcceptedPanels& panels, const Step& open);

/// The stress over time at the ends of the finished steps, until the crack reaches them.
[[nodiscard]] PointHistories point_histories(const AcceptedSteps& accepted, const Options& options);

}  // namespace czsweep::converged

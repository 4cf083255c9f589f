/// The creep term of the opening, m int exp(-(t - tau) / theta) u(x, tau) dtau.
#pragma once

#include <span>

#include "converged/equations/profile.hpp"

namespace czsweep::converged {

struct Creep {
    double value = 0;
    // Derivatives, with the shape of the opening held fixed.
    double by_own_span = 0;      ///< By ln of the profile's span.
    Polynomial by_stretching{};  ///< By the open step's coefficients.
    Polynomial by_log_rate{};
};

/// The creep at the point where the profile is cut. The tip's way from there is the zone itself,
/// so the profile's points serve as the nodes in time.
[[nodiscard]] Creep creep_at_cut(const Profile& profile, const AcceptedSteps& accepted,
                                 const Step& open, double y);

/// Adds creep to the opening of an open step of the stationary stage, given the profiles at its
/// collocation nodes.
void add_stationary_creep(Step& open, std::span<const Profile> profiles,
                          const AcceptedSteps& accepted);

}  // namespace czsweep::converged

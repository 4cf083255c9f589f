/// The creep term of the opening, int J'(t - tau) u_e(x, tau) dtau.
#pragma once

#include <span>

#include "converged/equations/profile.hpp"

namespace czsweep::converged {

struct Creep {
    double value = 0;
    // Derivatives, with the shape of the opening held fixed.
    double by_own_kappa = 0;  ///< By the profile's kappa, which moves the point x.
    // By the open step's coefficients.
    Polynomial by_kappa{};
    Polynomial by_log_rate{};
    Polynomial by_log_elastic_opening{};
};

/// Whether creep has added anything to speak of by the end of the open step.
[[nodiscard]] bool creep_matters(const AcceptedSteps& accepted, const Step& open);

/// The creep at the point where the profile ends, with the zone's tip at y in the open step. That
/// tip's way from there is the zone itself, so the profile's points serve as the nodes in time.
[[nodiscard]] Creep creep_at_end(const Profile& profile, const AcceptedSteps& accepted,
                                 const Step& open, double y);

/// Adds creep to the opening of an open stationary step, given the profiles at its
/// collocation nodes, and what has been added to its `log_rate` since they were made.
void add_stationary_creep(Step& open, std::span<const Profile> profiles,
                          const Polynomial& rate_change, const AcceptedSteps& accepted);

}  // namespace czsweep::converged

/// The opening ahead of the crack's tip, if that tip moved there with no time passing.
#pragma once

#include "converged/equations/zone.hpp"

namespace czsweep::converged {

/// Advances are in Z, from the tip. The zone is that at the end of the accepted's last step.
class OpeningAhead {
public:
    enum class Kind {
        present,  ///< With the creep that has happened so far.
        relaxed,  ///< Once creep has caught up, which multiplies every opening alike.
    };

    OpeningAhead(const Zone& zone, const AcceptedSteps& accepted, Kind kind);

    [[nodiscard]] double span() const;

    /// The share by which it exceeds the opening at the tip.
    [[nodiscard]] double excess(double advance) const;

    /// How far the crack's tip runs; 0 if it stays. The opening may first fall short by the share
    /// `barrier`.
    [[nodiscard]] double jump(double barrier) const;

private:
    [[nodiscard]] double opening(double advance) const;

    const Zone* zone_;
    const AcceptedSteps* accepted_;
    bool with_creep_;
    double at_tip_;
};

}  // namespace czsweep::converged

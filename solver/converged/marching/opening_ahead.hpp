/// The opening ahead of the crack's tip, if that tip moved there with no time passing.
#pragma once

#include <optional>

#include "converged/equations/zone.hpp"

namespace czsweep::converged {

/// The zone's stress and the creep so far stay as they are. An advance is a fall of kappa.
class OpeningAhead {
public:
    /// `zone` is that at the end of the open step.
    OpeningAhead(const Zone& zone, const AcceptedSteps& accepted, const Step& open);

    /// ln of the opening, over the present one.
    [[nodiscard]] double log_change(double advance) const;

    struct Run {
        double advance = 0;
        bool unstable = false;  ///< Whether the opening grew on the way.
    };
    /// How far the tip runs while it is open too far, if it now is by `excess` in the logarithm.
    [[nodiscard]] Run run(double excess) const;

    /// How far it jumps, if it is just critical now; 0 if it stays. On the way the opening may fall
    /// short by the share `barrier`.
    [[nodiscard]] double jump(double barrier) const;

private:
    [[nodiscard]] double opening(double advance) const;

    const Zone* zone_;
    const AcceptedSteps* accepted_;
    const Step* open_;
    double kappa_;
    double at_tip_;
};

struct KnownJump {
    Zone zone;  ///< Before it.
    Tips tips;  ///< After it.
};

/// The jump at the end of the open step, which ends at the delay time. Creep always puts a dip in
/// the opening before a jump. If that closes well within the tolerance, the jump counts as one at
/// the delay time, and does so in every pass.
[[nodiscard]] std::optional<KnownJump> jump_at_delay(AcceptedPanels& panels, const Step& open);

}  // namespace czsweep::converged

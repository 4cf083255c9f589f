/// What a pass learns from the coarser one before it.
#pragma once

#include <cmath>
#include <vector>

#include "converged/marching/pass_result.hpp"
#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

class EarlierPass {
public:
    /// Knows nothing, as for a first pass.
    EarlierPass() = default;
    EarlierPass(const AcceptedSteps& accepted, const PassResult& result);

    /// Z at the zone's tip at the delay time; infinite if it is not known.
    [[nodiscard]] double delay_tip() const { return delay_tip_; }

    /// For a large b nearly all of the life is over once the crack has moved a little, but most of
    /// the steps are still to come. Those need only the accuracy of the histories.
    ///
    /// The accuracy that serves for the rest of a pass whose crack has started.
    [[nodiscard]] double accuracy_after(const AcceptedSteps& accepted) const;

private:
    double delay_tip_ = HUGE_VAL;
    std::vector<double> tips_;    ///< Z at the start of each step of the moving crack.
    std::vector<double> shares_;  ///< Of the rupture time or load, still to come there.
};

}  // namespace czsweep::converged

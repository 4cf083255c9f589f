/// The errors of a pass, from its difference to a coarser one.
#pragma once

#include "converged/marching/march.hpp"

namespace czsweep::converged {

/// All are relative, but for the jump's.
struct Errors {
    double delay_time;
    double rupture_time;
    double cz_length_at_delay;
    double cz_length_max;
    double crack_jump;
    /// The largest of those that the tolerance covers, each in units of its own bound.
    double worst;
};

/// No estimate is below a multiple of `least_aim`. `is_last` says that no finer pass can follow.
[[nodiscard]] Errors estimate_errors(const PassResult& coarse, const PassResult& fine,
                                     double least_aim, const Parameters& parameters, bool is_last);

}  // namespace czsweep::converged

/// One pass over a run, at one resolution: steps of adaptive length, and the events between them.
#pragma once

#include <cstdint>
#include <functional>

#include "converged/marching/stationary_steps.hpp"
#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

enum class Ending : std::int8_t {
    t_end,    ///< The last step ends at `t_end`.
    rupture,  ///< The last step ends at `rupture_length`.
    jump,     ///< After the last step the crack jumps past `rupture_length`.
    limit,    ///< After the last step the crack runs on to `rupture_length` by its asymptotic law.
};

struct PassResult {
    Ending ending = Ending::t_end;
    double delay_time = not_applicable;
    double cz_length_at_delay = not_applicable;
    double crack_jump = not_applicable;
    double rupture_time = not_applicable;
    bool jumped = false;     ///< At the delay time or later.
    double limit_error = 0;  ///< Of the rupture time, from the asymptotic law; relative.
};

/// Sees each step just before the accepted gets it.
using StepObserver = std::function<void(const Step&)>;

/// Fills an empty accepted. Throws `RunFailure` or `RunStopped`.
[[nodiscard]] PassResult march(AcceptedSteps& accepted, StationarySteps& stationary,
                               const Options& options, const StepObserver& observer = {});

}  // namespace czsweep::converged

/// What one pass finds.
#pragma once

#include <cstdint>

#include "czsweep/solver.hpp"

namespace czsweep::converged {

enum class Ending : std::int8_t {
    t_end,    ///< The last step ends at `t_end`.
    rupture,  ///< The last step ends at `rupture_length`.
    jump,     ///< After the last step the crack jumps past `rupture_length`.
    limit,    ///< After the last step the crack runs on to `rupture_length` by its asymptotic law.
    uncracked_life,  ///< The last step ends so near that life that the times still to come are
                     ///< known.
    times_known,     ///< The rest of the run takes no time to speak of, and was not asked for.
};

struct PassResult {
    double aim = 0;  ///< The accuracy that the pass started with.
    Ending ending = Ending::t_end;
    double delay_time = not_applicable;
    double cz_length_at_delay = not_applicable;
    double crack_jump = not_applicable;
    double rupture_time = not_applicable;
    double delay_load = not_applicable;
    double rupture_load = not_applicable;
    double cz_length_max = not_applicable;
    double cz_length_max_accuracy = 0;  ///< As in `LongestZone`.
    double limit_error = 0;             ///< Of a time that comes after the last step; relative.
};

}  // namespace czsweep::converged

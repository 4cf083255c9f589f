/// How a solver leaves a run early. `solve` turns both exceptions into an outcome.
#pragma once

#include <stdexcept>

#include "czsweep/solver.hpp"

namespace czsweep {

/// The run cannot give a trustworthy result. The text gives the cause and, if any, the remedy.
class RunFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The caller asked for the run to stop.
class RunStopped : public std::exception {};

inline void stop_if_asked(const Options& options) {
    if (options.should_stop && options.should_stop()) {
        throw RunStopped{};
    }
}

}  // namespace czsweep

/// A rank other than 0. It touches no file: runs come from rank 0, and results go there.
#pragma once

#include "dispatch/messages.hpp"
#include "dispatch/messenger.hpp"

namespace czsweep {

/// Solves until rank 0 or a signal says stop, and returns once all ranks have finished. Rank 0 sets
/// the threads and the time-out of `options`, and is the one to report any error.
void work_for_rank_0(Messenger& messenger, const wire::Greeting& greeting,
                     DispatchOptions options = {});

}  // namespace czsweep

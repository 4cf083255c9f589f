#include "operations/describe_work.hpp"

#include <fmt/format.h>
#include "dispatch/cores.hpp"
#include "dispatch/work_left.hpp"
#include "operations/progress.hpp"
#include "operations/result_files.hpp"
#include "report/outcomes.hpp"
#include "support/text.hpp"

namespace czsweep {

std::string describe_work_left(const Plan& plan, const std::string& output,
                               std::optional<int> threads_asked, Redo redo) {
    const Placement own = own_placement(threads_asked);
    const int threads = share_cores({&own, 1}).front();
    const std::optional<Results> earlier = read_earlier_results(output);
    const Summary nothing;
    const Summary& stored = earlier ? earlier->summary() : nothing;
    if (!redo.outdated) {
        log_outdated(stored);
    }
    const WorkLeft left = work_left(plan, stored, redo);
    std::string text = fmt::format("{}{}: {} left to solve", printable(output),
                                   earlier ? "" : " (new)", runs_text(left.runs));
    if (left.runs == 0) {
        return text;
    }
    text += fmt::format(", in about {} on {} thread{}", duration_text(left.seconds_on(threads)),
                        threads, threads == 1 ? "" : "s");
    if (threads > 1) {
        text += fmt::format(" ({} on one)", duration_text(left.core_seconds));
    }
    return text + (left.calibrated ? ", at the pace of its stored runs" : "");
}

}  // namespace czsweep

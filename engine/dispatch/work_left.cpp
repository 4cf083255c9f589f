#include "dispatch/work_left.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "store/catalog.hpp"

namespace czsweep {
namespace {

constexpr std::size_t most_calibration_runs = 2000;

/// Stored runs that took less than this in all say more about start-up than about speed.
constexpr double least_calibration_seconds = 0.02;

/// The two methods' estimates err independently.
std::size_t method_of(const Run& run) {
    return std::isnan(run[key_index("h")]) ? 0 : 1;
}

struct Timing {
    double measured = 0;
    double estimated = 0;
};

std::array<Timing, 2> timings_of(const Summary& summary) {
    std::array<Timing, 2> timings{};
    // The golden ratio's multiples fall evenly, and in step with no axis of a grid.
    const std::size_t count = std::min(summary.size(), most_calibration_runs);
    for (std::size_t i = 0; i < count; ++i) {
        const double share = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0);
        const std::size_t number =
            count == summary.size()
                ? i
                : static_cast<std::size_t>(share * static_cast<double>(summary.size()));
        const double seconds = summary.at(number, column_index("seconds"));
        const Run run = summary.run(number);
        if (summary.status(number) == Status::ok && !summary.is_outdated(number) &&
            std::isfinite(seconds) && is_defined(run, summary.definitions())) {
            timings[method_of(run)].measured += seconds;
            timings[method_of(run)].estimated += cost_estimate(run, summary.definitions());
        }
    }
    return timings;
}

}  // namespace

double WorkLeft::seconds_on(int threads) const {
    return std::max(core_seconds / threads, longest_run_seconds);
}

WorkLeft work_left(const Plan& plan, const Summary& stored, Redo redo) {
    const std::array<Timing, 2> timings = timings_of(stored);
    Catalog catalog({}, {}, stored);
    const std::vector<PlannedRun> runs = planned_runs(catalog.add(sweep_of(plan, {}, "")).numbers);
    const Schedule schedule(plan, runs, catalog.summary(), redo);
    WorkLeft left{schedule.run_count()};
    for (const PlannedRun& run : runs) {
        double seconds = schedule.cost_of(run.number);
        if (seconds == 0) {
            continue;
        }
        const Timing& timing = timings[method_of(plan.run(run.index))];
        if (timing.measured >= least_calibration_seconds) {
            seconds *= timing.measured / timing.estimated;
            left.calibrated = true;
        }
        left.core_seconds += seconds;
        left.longest_run_seconds = std::max(left.longest_run_seconds, seconds);
    }
    return left;
}

}  // namespace czsweep

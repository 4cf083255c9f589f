// The converged solver: its speed against the published scheme, and how its cost grows.
#include <algorithm>
#include <cstdlib>
#include <vector>

#include "../solver/converged/box.hpp"
#include "timing.hpp"

namespace {

using namespace czsweep;
using bench::report;
using testing::elastic;

struct TimedRun {
    explicit TimedRun(const Parameters& parameters, double budget = 1) {
        seconds = bench::best_seconds([&] { solution = solve(parameters); }, budget);
        if (solution.outcome != Outcome::ok) {
            std::fprintf(stderr, "%s\n", solution.message.c_str());
            std::exit(1);
        }
    }

    /// The largest relative error of the three results that the tolerance covers.
    [[nodiscard]] double error(const Solution& truth) const {
        return std::max(
            {testing::relative_error(solution.delay_time, truth.delay_time),
             testing::relative_error(solution.rupture_time, truth.rupture_time),
             testing::relative_error(solution.cz_length_at_delay, truth.cz_length_at_delay)});
    }

    Solution solution;
    double seconds;
};

Parameters with_tolerance(double tolerance) {
    Parameters parameters = elastic(4, 2);
    parameters.tolerance = tolerance;
    return parameters;
}

/// The published scheme, with h shortened until it errs by 1e-3 at most.
TimedRun published_to_three_digits(const Solution& truth) {
    Parameters parameters = elastic(4, 2);
    for (parameters.h = 1e-4;;) {
        TimedRun run(parameters, 0);
        const double error = run.error(truth);
        if (error <= 1e-3) {
            report("published scheme: the h that errs by 1e-3", *parameters.h, "");
            return run;
        }
        // The late stage makes the error fall only like the square root of h.
        *parameters.h *= std::pow(0.97e-3 / error, 2);
    }
}

/// The time for both materials at six values of delta_c: each run alone, over all by one solver.
double gain_from_sharing() {
    std::vector<Parameters> family;
    for (const double delta_c : {0.4, 0.35, 0.3, 0.25, 0.2, 0.15}) {
        family.push_back(elastic(4, 2, delta_c));
        family.push_back(testing::creeping(family.back()));
    }
    const auto seconds = [&](bool share) {
        return bench::best_seconds(
            [&] {
                Solver solver;
                for (const Parameters& each : family) {
                    bench::sink = (share ? solver.solve(each) : solve(each)).rupture_time;
                }
            },
            2);
    };
    return seconds(false) / seconds(true);
}

}  // namespace

int main() {
    const TimedRun usual(elastic(4, 2));
    const TimedRun tight(with_tolerance(1e-6));
    const TimedRun steep(elastic(35, 8));
    report("converged solver: b = 4, beta = 2 to rupture at 1e-4", 1e3 * usual.seconds, "ms",
           "aim about 50 ms");
    report("delta_c a hundred times smaller, cost",
           TimedRun(elastic(4, 2, 0.00238)).seconds / usual.seconds, "x", "target at most 3 x");
    report("b = 35, beta = 8, cost", steep.seconds / usual.seconds, "x", "target at most 3 x");
    report("tolerance 1e-6, cost", tight.seconds / usual.seconds, "x", "target at most 10 x");
    report("visco-elastic, cost",
           TimedRun(testing::creeping(elastic(4, 2))).seconds / usual.seconds, "x");
    report("twelve runs that share their stationary stage, speed", gain_from_sharing(), "x");
    report("peak memory of these runs, whole process", bench::peak_megabytes(), "MB",
           "target under 50 MB");

    const TimedRun published = published_to_three_digits(tight.solution);
    report("speed against the published scheme at that h", published.seconds / usual.seconds, "x",
           "target above 1 x");
    report("its error over ours", published.error(tight.solution) / usual.error(tight.solution),
           "x", "target 10 x");
}

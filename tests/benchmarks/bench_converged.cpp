// The converged solver: its speed against the published scheme, and how its cost grows.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>
#include <vector>

#include "../solver/converged/measured.hpp"
#include "timing.hpp"

namespace {

using namespace czsweep;
using bench::report;
using testing::elastic;

/// Runs that are compared take turns, so that a slow spell of the machine does not fall on one.
constexpr int rounds = 20;

struct TimedRun {
    explicit TimedRun(const Parameters& given) : parameters(given) {
        repeat();
        if (solution.outcome != Outcome::ok) {
            std::fprintf(stderr, "%s\n", solution.message.c_str());
            std::exit(1);
        }
    }

    void repeat() {
        seconds = std::min(seconds, bench::best_seconds([&] { solution = solve(parameters); }, 0));
    }

    /// The largest relative error of the three results that the tolerance covers.
    [[nodiscard]] double error(const Solution& truth) const {
        return std::max(
            {testing::relative_error(solution.delay_time, truth.delay_time),
             testing::relative_error(solution.rupture_time, truth.rupture_time),
             testing::relative_error(solution.cz_length_at_delay, truth.cz_length_at_delay)});
    }

    Parameters parameters;
    Solution solution;
    double seconds = HUGE_VAL;  ///< The least so far.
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
        TimedRun run(parameters);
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
    std::vector<Parameters> relatives;
    for (const double delta_c : {0.4, 0.35, 0.3, 0.25, 0.2, 0.15}) {
        relatives.push_back(elastic(4, 2, delta_c));
        relatives.push_back(testing::creeping(relatives.back()));
    }
    const auto seconds = [&](bool share) {
        return bench::best_seconds(
            [&] {
                Solver solver;
                for (const Parameters& each : relatives) {
                    bench::sink = (share ? solver.solve(each) : solve(each)).rupture_time;
                }
            },
            0);
    };
    double alone = HUGE_VAL;
    double shared = HUGE_VAL;
    for (int round = 0; round < rounds; ++round) {
        alone = std::min(alone, seconds(false));
        shared = std::min(shared, seconds(true));
    }
    return alone / shared;
}

/// The time of some runs over that of others, which take turns with them.
double relative_cost(const std::vector<std::pair<Parameters, Parameters>>& pairs) {
    double first_seconds = 0;
    double second_seconds = 0;
    for (const auto& pair : pairs) {
        TimedRun first(pair.first);
        TimedRun second(pair.second);
        for (int round = 0; round < rounds / 2; ++round) {
            first.repeat();
            second.repeat();
        }
        first_seconds += first.seconds;
        second_seconds += second.seconds;
    }
    return first_seconds / second_seconds;
}

/// For the paper's case and a PMMA, with the creep or the ramp at several shares of the delay time.
void report_creep_and_ramps() {
    std::vector<std::pair<Parameters, Parameters>> series;
    for (const Parameters& plate : {elastic(4, 2), elastic(18.5, 4)}) {
        const double delay_time = solve(plate).delay_time;
        for (const double share : {1e-2, 1.0, 1e2}) {
            const double theta = share * delay_time;
            series.emplace_back(
                testing::with_terms(plate, testing::polymer_terms(31, 1e-20 * theta, 20, 0.5)),
                testing::creeping(plate, 1 / theta, theta));
        }
    }
    report("31 terms of creep against one, cost", relative_cost(series), "x");
    double dearest = 0;
    for (const Parameters& plate : {elastic(4, 2), elastic(18.5, 4)}) {
        const double delay_time = solve(plate).delay_time;
        for (const double share : {1e-8, 1e-4, 0.3, 2.0, 1e2}) {
            dearest = std::max(
                dearest, relative_cost({{testing::ramped(plate, share * delay_time), plate}}));
        }
    }
    report("the dearest of ten ramps against a sudden load, cost", dearest, "x");
}

}  // namespace

int main() {
    TimedRun usual(elastic(4, 2));
    TimedRun small(elastic(4, 2, 0.00238));
    TimedRun steep(elastic(35, 8));
    TimedRun tight(with_tolerance(1e-6));
    TimedRun creeping(testing::creeping(elastic(4, 2)));
    for (int round = 0; round < rounds; ++round) {
        for (TimedRun* run : {&usual, &small, &steep, &tight, &creeping}) {
            run->repeat();
        }
    }
    report("converged solver: b = 4, beta = 2 to rupture at 1e-4", 1e3 * usual.seconds, "ms");
    report("delta_c a hundred times smaller, cost", small.seconds / usual.seconds, "x");
    report("b = 35, beta = 8, cost", steep.seconds / usual.seconds, "x");
    report("tolerance 1e-6, cost", tight.seconds / usual.seconds, "x");
    report("visco-elastic, cost", creeping.seconds / usual.seconds, "x");
    report_creep_and_ramps();
    report("twelve runs that share their stationary stage, speed", gain_from_sharing(), "x");
    report("peak memory of these runs, whole process", bench::peak_megabytes(), "MB");

    TimedRun published = published_to_three_digits(tight.solution);
    for (int round = 0; round < rounds / 4; ++round) {
        published.repeat();
        usual.repeat();
    }
    report("speed against the published scheme at that h", published.seconds / usual.seconds, "x");
    report("its error over ours", published.error(tight.solution) / usual.error(tight.solution),
           "x");
}

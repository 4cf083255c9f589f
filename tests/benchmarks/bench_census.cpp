// A census of the range that real plates reach: how many runs fail, and what the dearest cost.
// A quarter as many more are polymers with measured creep under ramps, and as many have load paths.
// Usage: bench_census [POINTS [SEED]]
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <vector>

#include "../solver/converged/measured.hpp"
#include "timing.hpp"

namespace {

using namespace czsweep;

/// Returns the number of failures.
int census(const std::string& title, long points, std::mt19937_64 random,
           Parameters (*random_point)(std::mt19937_64&)) {
    Solution solution;
    const auto seconds_for = [&](const Parameters& parameters) {
        return bench::best_seconds([&] { solution = solve(parameters); }, 0);
    };

    // The paper's case is timed all along, so that a slow spell of the machine falls on both.
    constexpr long runs_between_units = 20;
    std::vector<double> costs;
    std::vector<double> misjudged;
    double unit = 0;
    int failures = 0;
    for (long point = 0; point < points; ++point) {
        if (point % runs_between_units == 0) {
            unit = seconds_for(testing::elastic(4, 2));
        }
        const Parameters parameters = random_point(random);
        costs.push_back(seconds_for(parameters) / unit);
        const double ratio =
            costs.back() * estimated_cost(testing::elastic(4, 2)) / estimated_cost(parameters);
        misjudged.push_back(std::max(ratio, 1 / ratio));
        if (solution.outcome != Outcome::ok) {
            std::printf("%s: %s\n", testing::describe(parameters).c_str(),
                        solution.message.c_str());
            ++failures;
        }
    }
    const auto quantile = [](std::vector<double> values, double share) {
        std::sort(values.begin(), values.end());
        return values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
    };
    bench::report(title, static_cast<double>(points), "");
    bench::report("  failed", failures, "");
    bench::report("  cost against b = 4, beta = 2: median", quantile(costs, 0.5), "x");
    bench::report("  99th percentile", quantile(costs, 0.99), "x");
    bench::report("  greatest", quantile(costs, 1), "x");
    bench::report("  factor by which estimated_cost errs: 90th percentile",
                  quantile(misjudged, 0.9), "x");
    return failures;
}

}  // namespace

int main(int count, char** arguments) {
    const long points = count > 1 ? std::atol(arguments[1]) : 4000;
    const std::mt19937_64 random(count > 2 ? std::strtoull(arguments[2], nullptr, 10) : 1);
    int failures = census("runs under a sudden load", points, random, testing::random_plate);
    failures += census("polymers under ramps", points / 4, random, testing::random_polymer);
    failures += census("load paths", points / 4, random, testing::random_path);
    bench::report("peak memory, whole process", bench::peak_megabytes(), "MB");
    return failures == 0 ? 0 : 1;
}

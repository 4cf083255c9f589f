/// What the benchmark programs share: a clock, a memory gauge, and one way to print a result.
#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <limits>
#include <string>

namespace czsweep::bench {

/// Results stored here are not optimised away.
inline volatile double sink = 0;

/// The least processor time, in seconds, that one call of `work` takes. Calls are repeated for
/// about `budget` seconds, in batches long enough for the clock.
template <class Work>
double best_seconds(const Work& work, double budget = 0.3) {
    const auto now = [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
    const double deadline = now() + budget;
    double best = std::numeric_limits<double>::infinity();
    for (long batch = 1;;) {
        const double start = now();
        for (long i = 0; i < batch; ++i) {
            work();
        }
        const double end = now();
        if (end - start < 1e-3) {
            batch *= 2;
            continue;
        }
        best = std::min(best, (end - start) / static_cast<double>(batch));
        if (end >= deadline) {
            return best;
        }
    }
}

/// The most memory that the process has held.
inline double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return static_cast<double>(usage.ru_maxrss) / 1e6;
#else
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
#endif
}

/// Prints a row such as "sweep on two threads against one   1.95 x   target 1.8 x".
inline void report(const std::string& measure, double value, const std::string& unit,
                   const std::string& remark = "") {
    std::printf("%-62s %10.4g %-3s %s\n", measure.c_str(), value, unit.c_str(), remark.c_str());
    std::fflush(stdout);
}

}  // namespace czsweep::bench

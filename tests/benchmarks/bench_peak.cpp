// One core's peak rate of arithmetic in double precision, and how near the hottest kernels come.
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "kernels/damage_sums.hpp"
#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"
#include "kernels/matrix_product.hpp"
#include "published/zone.hpp"
#include "timing.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench_peak.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace czsweep::bench::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using V = hn::Vec<Tag>;

/// Applies the operation over and over to each chain, and returns how many numbers it has made.
HWY_INLINE double iterate(const auto& operation, auto... chains) {
    constexpr int rounds = 4096;
    for (int round = 0; round < rounds; ++round) {
        ((chains = operation(chains)), ...);
    }
    sink = (hn::GetLane(chains) + ...);
    return static_cast<double>(rounds * sizeof...(chains) * hn::Lanes(Tag()));
}

/// Twelve independent chains hide the latency, and fit in the sixteen registers of AVX2.
HWY_INLINE double saturate(const auto& operation) {
    const auto at = [](double start) HWY_ATTR { return hn::Set(Tag(), start + 1 / 3.0); };
    return iterate(operation, at(1), at(2), at(3), at(4), at(5), at(6), at(7), at(8), at(9), at(10),
                   at(11), at(12));
}

double multiply_adds() {
    return saturate(
        [](V x) HWY_ATTR { return hn::MulAdd(x, hn::Set(Tag(), 0.7), hn::Set(Tag(), 0.4)); });
}

double divisions() {
    return saturate([](V x) HWY_ATTR { return hn::Div(hn::Set(Tag(), 0.7), x); });
}

// The addition keeps the chains from settling at 1, whose root some processors find faster.
double square_roots() {
    return saturate([](V x) HWY_ATTR { return hn::Sqrt(hn::Add(x, hn::Set(Tag(), 0.7))); });
}

}  // namespace
}  // namespace czsweep::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::bench {
namespace {

HWY_EXPORT(multiply_adds);
HWY_EXPORT(divisions);
HWY_EXPORT(square_roots);

/// One call of a kernel, on arrays as long as those of real runs. A multiply-add counts as two
/// operations, and a sum, product, quotient or root as one. Comparisons, selections, loads and work
/// on integers count as none.
struct Kernel {
    std::string name;
    double operations;
    double divisions;  ///< Those of the operations.
    std::function<void()> call;
};

/// A stress that rises steeply towards the tip, on nodes that crowd there.
published::Zone zone_of(int segments) {
    constexpr double length = 0.08;
    std::vector<double> depths;
    std::vector<double> stresses;
    for (int k = segments; k >= 0; --k) {
        depths.push_back(length * std::pow(1.0 * k / segments, 2));
        stresses.push_back(3 + std::pow(1 - 1.0 * k / segments, 4));
    }
    published::Zone zone;
    zone.assign(length, depths, stresses);
    return zone;
}

std::vector<double> geometric(std::size_t size, double first, double last) {
    std::vector<double> values(size);
    for (std::size_t i = 0; i < size; ++i) {
        values[i] =
            first * std::pow(last / first, static_cast<double>(i) / static_cast<double>(size - 1));
    }
    return values;
}

/// The published scheme's hottest at h = 4e-4. Merging two epochs multiplies a row for each of 16
/// nodes on 8 panels by a square matrix, with one multiply-add for each of 128 x 8 x 8 terms.
Kernel epoch_product() {
    using kernels::lanes;
    constexpr std::size_t rows = 128;
    return {"add_narrow_product, 128 x 8 x 8", 2 * rows * lanes * lanes, 0,
            [left = geometric(rows * lanes, 1, 2), right = geometric(lanes * lanes, 1, 2),
             product = std::vector<double>(rows * lanes)]() mutable {
                kernels::add_narrow_product(left, right, product);
            }};
}

/// Its hottest for an elastic plate at h = 1e-5. A pair of a point and a ramp takes 10 operations
/// for two tangents, 20 for the series of each one's angle, and 14 to combine them. Wide angles
/// need a full arctangent as well, which is left out, so the count is a lower bound.
Kernel stresses_ahead() {
    constexpr std::size_t points = 128;
    constexpr int ramps = 32;
    return {
        "to_stresses_ahead, 128 points x 32 ramps", 64 * points * ramps, points * ramps,
        [zone = zone_of(ramps), distances = geometric(points, 4e-3, 100),
         values = std::vector<double>()]() mutable { zone.to_stresses_ahead(values = distances); }};
}

/// Its hottest for a visco-elastic plate at h = 1e-5. A pair takes 25 operations for Highway's
/// logarithm, 23 for the series of a second one, and 45 for their arguments and factors. Each of
/// the three parts has a division. The ramps' angles, which the points share, are left out.
Kernel openings() {
    constexpr std::size_t points = 16;
    constexpr int ramps = 200;
    return {"to_openings, 16 points x 200 ramps", 93 * points * ramps, 3 * points * ramps,
            [zone = zone_of(ramps), depths = geometric(points, 0.01, 0.04),
             values = std::vector<double>()]() mutable { zone.to_openings(values = depths); }};
}

/// The converged solver's hottest: a group of 24 points of the zone, on a past of 104 nodes. Four
/// fractions take 22 operations, one of them a division, and each of the last 8 nodes takes 4.
Kernel pole_sums() {
    constexpr std::size_t points = 24;
    constexpr std::size_t fours = 24;
    constexpr std::size_t singles = 8;
    constexpr std::size_t nodes = 4 * fours + singles;
    return {"pole_sums, 24 points x 104 nodes", points * (22 * fours + 4 * singles),
            points * (fours + singles),
            [weights = geometric(nodes, 1e-6, 1), ages = geometric(nodes, 1e-8, 10),
             x = geometric(points, 1e-7, 0.1), sums = std::vector<double>(points)]() mutable {
                kernels::pole_sums(weights, ages, x, sums);
            }};
}

/// Its next: 31 equations of one node, by 42 points of the zone, by 155 unknowns.
Kernel jacobian_product() {
    constexpr std::size_t rows = 31;
    constexpr std::size_t inner = 42;
    constexpr std::size_t columns = 155;
    return {"add_product, 31 x 42 x 155", 2 * rows * inner * columns, 0,
            [left = geometric(rows * inner, 1, 2), right = geometric(inner * columns, 1, 2),
             product = std::vector<double>(rows * columns)]() mutable {
                kernels::add_product(1, {left.data(), rows, inner}, {right.data(), inner, columns},
                                     {product.data(), rows, columns});
            }};
}

/// Results a second of one of the loops above.
double rate_of(double (*loop)()) {
    return loop() / best_seconds(loop);
}

void measure() {
    const double peak = 2 * rate_of([] { return HWY_DYNAMIC_DISPATCH(multiply_adds)(); });
    const double division_peak = rate_of([] { return HWY_DYNAMIC_DISPATCH(divisions)(); });
    const double root_peak = rate_of([] { return HWY_DYNAMIC_DISPATCH(square_roots)(); });
    const std::string target = hwy::TargetName(hwy::SupportedAndGeneratedTargets().front());
    report("peak of one core by multiply-adds, " + target, peak / 1e9, "GFLOP/s");
    report("  divisions", division_peak / 1e9, "G/s");
    report("  square roots", root_peak / 1e9, "G/s");

    for (const Kernel& kernel :
         {pole_sums(), jacobian_product(), epoch_product(), stresses_ahead(), openings()}) {
        const double seconds = best_seconds(kernel.call);
        report(kernel.name, kernel.operations / seconds / 1e9, "GFLOP/s");
        report("  share of the peak", 100 * kernel.operations / seconds / peak, "%");
        if (kernel.divisions > 0) {
            report("  share of the peak of divisions",
                   100 * kernel.divisions / seconds / division_peak, "%");
        }
    }
}

}  // namespace
}  // namespace czsweep::bench

int main() {
    czsweep::bench::measure();
}
#endif

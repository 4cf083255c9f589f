// The published scheme: its speed against the transcription, its vector kernels, and its growth.
#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "czsweep/solver.hpp"
#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"
#include "published/zone.hpp"
#include "timing.hpp"
#include "transcription.hpp"

namespace {

using namespace czsweep;
using bench::best_seconds;
using bench::report;
using bench::sink;

constexpr Material materials[] = {Material::elastic, Material::viscoelastic};

std::string name_of(Material material) {
    return material == Material::elastic ? "elastic" : "visco-elastic";
}

/// The solution of b = 4, beta = 2 with step h, and the time that it takes.
struct TimedRun {
    TimedRun(Material material, double h) : parameters{4, 2, material, h} {
        seconds = best_seconds([this] { solution = solve(parameters); });
        if (solution.outcome != Outcome::ok) {
            throw std::runtime_error(solution.message);
        }
    }

    Parameters parameters;
    Solution solution;
    double seconds;
};

void measure_growth() {
    for (const Material material : materials) {
        const double growth = TimedRun(material, 1e-5).seconds / TimedRun(material, 1e-4).seconds;
        report("time ~ h^-p from h = 1e-4 to 1e-5, " + name_of(material) + ": p",
               std::log10(growth), "");
    }
    report("peak memory of a run at h = 1e-5, whole process", bench::peak_megabytes(), "MB",
           "target under 100 MB");

    // No late stage here, so a tenth of the step is ten times the steps.
    const auto stationary = [](double h) {
        return best_seconds([h] {
            sink =
                solve({.b = 4, .beta = 2, .h = h, .delta_c = HUGE_VAL, .t_end = 0.6}).cz_length_max;
        });
    };
    report("time ~ steps^p from 150 to 1500 steps, stationary crack: p",
           std::log10(stationary(4e-4) / stationary(4e-3)), "");
    report("a run of one step", 1e6 * stationary(0.7), "us");
}

void measure_against_transcription(Material material) {
    const TimedRun run(material, 1e-4);
    Solution expected;
    const double baseline =
        best_seconds([&] { expected = transcription::solve(run.parameters); }, 0);
    double difference = 0;
    for (const auto result :
         {&Solution::delay_time, &Solution::rupture_time, &Solution::cz_length_at_delay}) {
        const double error = std::abs(run.solution.*result / expected.*result - 1);
        if (!(error < 1e-6)) {
            throw std::runtime_error("the solver and the transcription differ by more than 1e-6");
        }
        difference = std::max(difference, error);
    }
    report("run to rupture, h = 1e-4, " + name_of(material), 1e3 * run.seconds, "ms");
    report("  against the transcription", baseline / run.seconds, "x", "target 100 x");
    report("  largest relative difference in t_d, t_r and l(t_d)", difference, "", "target 1e-6");
}

/// The scalar form is the faster of a plain loop and the kernel's own source built for one lane.
void measure_kernel(const std::string& name, const std::function<void()>& kernel,
                    const std::function<void()>& plain_loop) {
    constexpr double budget = 0.05;
    const auto targets = hwy::SupportedAndGeneratedTargets();
    const double vector = best_seconds(kernel, budget);
    hwy::SetSupportedTargetsForTest(targets.back());
    const double one_lane = best_seconds(kernel, budget);
    hwy::SetSupportedTargetsForTest(0);
    report(name + ", " + hwy::TargetName(targets.front()) + " against scalar",
           std::min(one_lane, best_seconds(plain_loop, budget)) / vector, "x", "target 3 x");
}

void measure_zone_kernels() {
    constexpr int segments = 128;
    constexpr double length = 0.08;
    transcription::Profile profile;
    std::vector<double> depths;
    std::vector<double> distances;
    for (int k = 0; k <= segments; ++k) {
        depths.push_back(length * (segments - k) / segments);
        profile.xi.push_back(1 + length - depths.back());
        profile.sigma.push_back(3 + std::pow(1.0 * k / segments, 4));
        distances.push_back(5e-3 * std::pow(1.07, k));
    }
    distances.pop_back();
    published::Zone zone;
    zone.assign(length, depths, profile.sigma);

    measure_kernel(
        "K and opening", [&] { sink = zone.response(length).opening; },
        [&] {
            sink = transcription::stress_intensity_factor(profile) +
                   transcription::elastic_opening(profile, 1);
        });
    measure_kernel(
        "stress ahead at one point", [&] { sink = zone.stress_ahead(1e-3); },
        [&] { sink = transcription::stress_ahead(profile, 1 + length + 1e-3); });
    std::vector<double> stresses;
    measure_kernel(
        "stress ahead at many points", [&] { zone.to_stresses_ahead(stresses = distances); },
        [&] {
            for (const double distance : distances) {
                sink = transcription::stress_ahead(profile, 1 + length + distance);
            }
        });
}

void measure_history_kernels() {
    constexpr std::size_t size = 256;
    std::vector<double> ages(size);
    for (std::size_t i = 0; i < size; ++i) {
        ages[i] = 1e-6 * std::pow(1.04, i);
    }
    const volatile double exponent = 0.37;
    std::vector<double> values;
    measure_kernel(
        "powers", [&] { kernels::raise(values = ages, exponent); },
        [&] {
            for (double& value : values = ages) {
                value = std::pow(value, exponent);
            }
        });
    measure_kernel(
        "damage sum", [&] { sink = kernels::weigh_by_age(values = ages, ages, exponent - 1); },
        [&] {
            values = ages;
            double sum = 0;
            for (std::size_t i = 0; i < size; ++i) {
                sum += values[i] *= std::pow(ages[i], exponent - 1);
            }
            sink = sum;
        });
    measure_kernel(
        "Abel's solution", [&] { sink = kernels::cauchy_sum(values, ages, 1e-3); },
        [&] {
            double sum = 0;
            for (std::size_t i = 0; i < size; ++i) {
                sum += values[i] / (ages[i] + 1e-3);
            }
            sink = sum;
        });

    using kernels::lanes;
    const auto square = std::span(ages).first(lanes * lanes);
    measure_kernel(
        "merging intervals", [&] { kernels::add_narrow_product(ages, square, values); },
        [&] {
            for (std::size_t i = 0; i < size; ++i) {
                for (std::size_t k = 0; k < lanes; ++k) {
                    values[i] += ages[i / lanes * lanes + k] * square[k * lanes + i % lanes];
                }
            }
        });
}

}  // namespace

int main() {
    try {
        measure_growth();  // First, so that the peak memory is the solver's.
        measure_zone_kernels();
        measure_history_kernels();
        for (const Material material : materials) {
            measure_against_transcription(material);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "bench_published: %s\n", error.what());
        return 1;
    }
}

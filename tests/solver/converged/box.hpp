/// Points of the range of parameters in which every converged run must solve.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>
#include <string>
#include <utility>

#include "converged/marching/march.hpp"
#include "czsweep/solver.hpp"

namespace czsweep::testing {

inline Parameters elastic(double b, double beta, double delta_c = 0.238) {
    return {.b = b, .beta = beta, .delta_c = delta_c};
}

inline Parameters creeping(Parameters parameters, double m = 5, double theta = 1) {
    parameters.material = Material::viscoelastic;
    parameters.m = m;
    parameters.theta = theta;
    return parameters;
}

/// One pass of the converged solver, which shares nothing with any other.
inline converged::PassResult march_alone(converged::AcceptedSteps& accepted,
                                         const Options& options = {},
                                         const converged::StepObserver& observer = {}) {
    converged::StationarySteps stationary;
    converged::WorkLimit work(options, HUGE_VAL);
    return converged::march(accepted, {}, stationary, work, observer);
}

/// As `czsweep solve` takes them.
inline std::string describe(const Parameters& p) {
    std::ostringstream text;
    text.precision(17);
    text << "b=" << p.b << " beta=" << p.beta << " delta_c=" << p.delta_c
         << " tolerance=" << p.tolerance << " rupture_length=" << p.rupture_length;
    const auto write_rows = [&](const auto& rows) {
        const char* separator = "[";
        for (const auto& [first, second] : rows) {
            text << std::exchange(separator, ",") << "[" << first << "," << second << "]";
        }
        text << "]";
    };
    if (!p.creep_terms.empty()) {
        text << " material=viscoelastic creep=s 'creeps={s: {creep_terms: ";
        write_rows(p.creep_terms);
        text << "}}'";
    } else if (p.creep_exponent) {
        text << " material=viscoelastic creep_exponent=" << *p.creep_exponent
             << " creep_theta=" << p.creep_theta;
    } else if (p.material == Material::viscoelastic) {
        text << " material=viscoelastic m=" << p.m << " theta=" << p.theta;
    }
    if (!p.load_path.empty()) {
        text << " load_path=p 'load_paths={p: ";
        write_rows(p.load_path);
        text << "}'";
    } else if (p.t_ramp > 0) {
        text << " t_ramp=" << p.t_ramp;
    }
    return text.str();
}

inline double relative_error(double value, double truth) {
    return std::abs(value / truth - 1);
}

/// The standard distributions differ between libraries, so the generator's bits are used directly.
inline double uniform(std::mt19937_64& random) {
    return std::ldexp(static_cast<double>(random() >> 11), -53);
}

inline double log_uniform(std::mt19937_64& random, double low, double high) {
    return low * std::pow(high / low, uniform(random));
}

/// A visco-elastic point of the box of the paper's scales, which is part of the range.
inline Parameters random_point(std::mt19937_64& random) {
    const double b = log_uniform(random, 0.5, 50);
    const double gamma = 0.02 + 0.93 * uniform(random);
    const double delta_c = log_uniform(random, 1e-4, 3);
    const double m = log_uniform(random, 0.1, 1e4);
    return creeping(elastic(b, gamma * b, delta_c), m, log_uniform(random, 1e-4, 100));
}

/// With m theta in place of m.
inline Parameters relaxing(double b, double gamma, double delta_c, double theta, double strength) {
    return creeping(elastic(b, gamma * b, delta_c), strength / theta, theta);
}

/// A point of the range that real plates reach, elastic or not.
inline Parameters random_plate(std::mt19937_64& random) {
    const double b = log_uniform(random, 0.5, 50);
    const double gamma = 0.02 + 0.93 * uniform(random);
    const double delta_c = log_uniform(random, 1e-4, 2000);
    const double theta = log_uniform(random, 1e-25, 100);
    const double strength = log_uniform(random, 1e-2, 1000);
    return uniform(random) < 0.5 ? elastic(b, gamma * b, delta_c)
                                 : relaxing(b, gamma, delta_c, theta, strength);
}

/// A point of its hardest part: the relaxed solid would jump, and theta is from 1e-9 to 10 times
/// the delay time.
inline Parameters random_runaway(std::mt19937_64& random) {
    const double b = log_uniform(random, 2, 50);
    const double gamma = 0.02 + 0.93 * uniform(random);
    const double strength = log_uniform(random, 0.02, 100);
    const double relaxed = log_uniform(random, 0.15, 15);
    const double delay_time = std::pow(std::atan(2 * relaxed) / std::atan(HUGE_VAL), b);
    const double theta = std::max(1e-25, delay_time * log_uniform(random, 1e-9, 10));
    return relaxing(b, gamma, relaxed * (1 + strength), theta, strength);
}

/// A pass far finer than any tolerance, to compare with.
inline converged::PassResult tight_pass(const Parameters& parameters, double aim) {
    converged::AcceptedSteps coarse(parameters, 1e-3);
    const converged::PassResult first = march_alone(coarse);
    converged::AcceptedSteps fine(parameters, aim);
    converged::StationarySteps stationary;
    const Options options;
    constexpr double work_of_a_minute = 2e10;
    converged::WorkLimit work(options, work_of_a_minute);
    return converged::march(fine, {{coarse, first}}, stationary, work);
}

/// The largest of a run's errors in the results that the tolerance covers, each over its estimate.
inline double error_over_estimate(const Solution& run, const converged::PassResult& truth) {
    return std::fmax(
        std::max(relative_error(run.delay_time, truth.delay_time) / run.delay_time_error,
                 relative_error(run.rupture_time, truth.rupture_time) / run.rupture_time_error),
        relative_error(run.cz_length_at_delay, truth.cz_length_at_delay) /
            run.cz_length_at_delay_error);
}

}  // namespace czsweep::testing

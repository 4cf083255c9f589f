/// Runs with measured creep and rising loads, as laboratories and service have them.
#pragma once

#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include "box.hpp"

namespace czsweep::testing {

inline Parameters with_terms(Parameters parameters, std::vector<CreepTerm> terms) {
    parameters.material = Material::viscoelastic;
    parameters.creep_terms = std::move(terms);
    return parameters;
}

inline Parameters with_power_law(Parameters parameters, double exponent, double theta) {
    parameters.material = Material::viscoelastic;
    parameters.creep_exponent = exponent;
    parameters.creep_theta = theta;
    return parameters;
}

inline Parameters ramped(Parameters parameters, double t_ramp) {
    parameters.t_ramp = t_ramp;
    return parameters;
}

inline Parameters along(Parameters parameters, std::vector<LoadPoint> path) {
    parameters.load_path = std::move(path);
    return parameters;
}

/// The t_ramp at whose end an uncracked plate breaks.
inline double tensile_test(const Parameters& p) {
    const double gamma = p.beta / p.b;
    return std::pow(gamma * boost::math::beta(p.beta + 1, gamma), -1 / gamma);
}

/// Relaxation terms a decade apart, from `quickest` on, which peak at a glass transition and leave
/// the share `rubbery` of the modulus.
inline std::vector<CreepTerm> polymer_terms(std::size_t count, double quickest, double peak,
                                            double rubbery) {
    std::vector<RelaxationTerm> terms;
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const double from_peak = static_cast<double>(i) - peak;
        terms.push_back({std::exp(from_peak > 0 ? -2 * from_peak : 0.3 * from_peak),
                         quickest * std::pow(10, i)});
        sum += terms.back().share;
    }
    for (RelaxationTerm& term : terms) {
        term.share *= (1 - rubbery) / sum;
    }
    return to_creep_terms(terms);
}

/// A polymer plate with 10 to 31 terms, whose load takes 0.1 s to an hour to rise, or rises until
/// it breaks. Without its crack it would last from a minute to a million years.
inline Parameters random_polymer(std::mt19937_64& random) {
    const double b = log_uniform(random, 5, 45);
    const double gamma = 0.05 + 0.9 * uniform(random);
    const double life_in_seconds = log_uniform(random, 60, 3e13);
    const double delta_c = log_uniform(random, 0.01, 300);
    const double count = 10 + std::floor(22 * uniform(random));
    const double quickest = log_uniform(random, 1e-10, 1) / life_in_seconds;
    const double peak = count * (0.3 + 0.6 * uniform(random));
    const Parameters plate = with_terms(elastic(b, gamma * b, delta_c),
                                        polymer_terms(static_cast<std::size_t>(count), quickest,
                                                      peak, log_uniform(random, 1e-3, 0.5)));
    const double t_ramp = log_uniform(random, 0.1, 3600) / life_in_seconds;
    return ramped(plate, uniform(random) < 0.75 ? t_ramp : tensile_test(plate));
}

/// A point of the range with a power law of creep or none, under a path of one to five parts. Each
/// holds the load or raises it, in 1e-8 to 3 times the delay time.
inline Parameters random_path(std::mt19937_64& random) {
    const double b = log_uniform(random, 0.5, 50);
    const double gamma = 0.02 + 0.93 * uniform(random);
    const double delta_c = log_uniform(random, 0.01, 100);
    const double delay_time = std::pow(std::atan(2 * delta_c) / std::atan(HUGE_VAL), b);
    std::vector<LoadPoint> path{{0, uniform(random) < 0.3 ? 0 : uniform(random)}};
    for (double parts = 5 * uniform(random); parts > 0; parts -= 1) {
        const double shortest = uniform(random) < 0.5 ? 1e-8 : 0.01;
        const double duration = delay_time * log_uniform(random, shortest, 3);
        const bool holds = path.back().load > 0 && uniform(random) < 0.4;
        path.push_back({path.back().time + duration,
                        path.back().load + (holds ? 0 : log_uniform(random, 0.003, 0.7))});
    }
    const Parameters plate = along(elastic(b, gamma * b, delta_c), path);
    const double exponent = 0.02 + 0.98 * uniform(random);
    const double theta = delay_time * log_uniform(random, 1e-4, 100);
    return uniform(random) < 0.5 ? plate : with_power_law(plate, exponent, theta);
}

}  // namespace czsweep::testing

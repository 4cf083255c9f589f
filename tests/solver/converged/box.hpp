/// Points of the box of parameters in which every converged run must solve.
#pragma once

#include <cmath>
#include <random>
#include <sstream>
#include <string>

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
    return converged::march(accepted, stationary, options, observer);
}

/// As `czsweep solve` takes them.
inline std::string describe(const Parameters& p) {
    std::ostringstream text;
    text.precision(17);
    text << "b=" << p.b << " beta=" << p.beta << " delta_c=" << p.delta_c
         << " tolerance=" << p.tolerance << " rupture_length=" << p.rupture_length;
    if (p.material == Material::viscoelastic) {
        text << " material=viscoelastic m=" << p.m << " theta=" << p.theta;
    }
    return text.str();
}

inline double relative_error(double value, double truth) {
    return std::abs(value / truth - 1);
}

/// A visco-elastic point of the box in which every run must solve. The standard distributions
/// differ between libraries, so the generator's bits are used directly.
inline Parameters random_point(std::mt19937_64& random) {
    const auto uniform = [&] { return std::ldexp(static_cast<double>(random() >> 11), -53); };
    const auto log_uniform = [&](double low, double high) {
        return low * std::pow(high / low, uniform());
    };
    const double b = log_uniform(0.5, 50);
    const double gamma = 0.02 + 0.93 * uniform();
    const double delta_c = log_uniform(1e-4, 3);
    const double m = log_uniform(0.1, 1e4);
    return creeping(elastic(b, gamma * b, delta_c), m, log_uniform(1e-4, 100));
}

}  // namespace czsweep::testing

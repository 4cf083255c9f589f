#include "plan/complete.hpp"

#include <cmath>

#include "plan/rounding.hpp"

namespace czsweep::planning {
namespace {

/// std::lgamma writes to a global, and runs are completed on several threads.
double log_gamma(double x) {
    int sign = 0;
    return ::lgamma_r(x, &sign);
}

/// The time in which a ramp to the load 1 just breaks an uncracked sample:
/// [gamma B(beta + 1, gamma)]^(-1/gamma).
double breaking_ramp(const Run& run) {
    const double beta = run[key_index("beta")];
    const double gamma = run[key_index("gamma")];
    return std::exp((log_gamma(beta + gamma + 1) - log_gamma(beta + 1) - log_gamma(gamma + 1)) /
                    gamma);
}

/// The stress q that the rate reaches at that time: q / rate = t_ramp t0 (sigma0 / q)^b.
double uncracked_strength(const Run& run, double t_ramp) {
    const double sigma0 = run[key_index("sigma0")];
    const double rise = t_ramp * run[key_index("reference_time")] * run[key_index("stress_rate")];
    return sigma0 * std::pow(rise / sigma0, 1 / (run[key_index("b")] + 1));
}

Law creep_law(const Run& run) {
    if (!std::isnan(run[key_index("creep")])) {
        return Law::series;
    }
    return std::isnan(run[key_index("creep_exponent")]) ? Law::one_term : Law::power_law;
}

Law load_law(const Run& run) {
    return std::isnan(run[key_index("load_path")]) ? Law::ramp : Law::path;
}

/// The results are rounded so that inputs which are equivalent on paper give one problem.
void normalise(Run& run) {
    double& t_ramp = run[key_index("t_ramp")];
    if (has_stress_rate(run)) {
        // No plate outlasts the uncracked one, so a ramp that ends with its life is one without
        // end.
        t_ramp = rounded(breaking_ramp(run));
        run[key_index("load")] = uncracked_strength(run, t_ramp);
    }
    const Scales scales = scales_of(run);
    if (const double loading_time = run[key_index("loading_time")]; loading_time > 0) {
        t_ramp = rounded(loading_time / scales.time);
    }
    const double nu = run[key_index("poisson_ratio")];
    const double shear_modulus = run[key_index("youngs_modulus")] / (2 * (1 + nu));
    const bool plane_strain =
        plane_names.at(static_cast<std::size_t>(run[key_index("plane")])) == "strain";
    const double kappa = plane_strain ? 3 - 4 * nu : (3 - nu) / (1 + nu);
    const double unit_opening = (1 + kappa) * scales.stress * scales.length / (2 * shear_modulus);

    run[key_index("delta_c")] = rounded(run[key_index("critical_opening")] / unit_opening);
    // NaN for an elastic solid and for the other laws of creep, as their inputs are.
    run[key_index("m")] = rounded(shear_modulus * scales.time / run[key_index("viscosity")]);
    run[key_index("theta")] = rounded(run[key_index("retardation_time")] / scales.time);
    run[key_index("creep_theta")] = rounded(run[key_index("creep_time")] / scales.time);
}

}  // namespace

bool applies(const Key& key, const Run& run) {
    if (key.role == Role::physical && !is_physical(run)) {
        return false;
    }
    if (key.law != Law::none && key.law != creep_law(run) && key.law != load_law(run)) {
        return false;
    }
    // Of the two ways to time a physical ramp, a run has one.
    if (key.role == Role::physical && key.law == Law::ramp) {
        return (key.dimension == Dimension::stress_rate) == has_stress_rate(run);
    }
    if (key.scope == Scope::viscoelastic) {
        return run[key_index("material")] == static_cast<double>(Material::viscoelastic);
    }
    return key.scope == Scope::all || std::isnan(run[key_index("h")]);
}

void complete(Run& run) {
    // A key's scope depends only on keys above it in the table, and on those that choose a law.
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (!applies(keys[i], run)) {
            run[i] = not_applicable;
        } else if (std::isnan(run[i])) {
            run[i] = keys[i].default_value.value_or(not_applicable);
        }
    }
    double& beta = run[key_index("beta")];
    double& gamma = run[key_index("gamma")];
    if (std::isnan(beta)) {
        beta = tidied(gamma * run[key_index("b")]);
    } else {
        gamma = tidied(beta / run[key_index("b")]);
    }
    if (is_physical(run)) {
        normalise(run);
    }
}

Run with_sought_value(Run run, double value) {
    if (const std::optional<KeyIndex> key = sought_key(run)) {
        run[*key] = value;
        normalise(run);
    }
    return run;
}

Run with_stand_in(const Run& run) {
    constexpr double any_length = 1e-3;
    if (sought_key(run) != key_index("load")) {
        return with_sought_value(run, any_length);
    }
    // The load that gives an uncracked plate the target life.
    return with_sought_value(
        run, run[key_index("sigma0")] *
                 std::pow(run[key_index("reference_time")] / run[key_index("target_life")],
                          1 / run[key_index("b")]));
}

}  // namespace czsweep::planning

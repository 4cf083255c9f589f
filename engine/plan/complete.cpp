#include "plan/complete.hpp"

#include <cmath>

#include "plan/rounding.hpp"

namespace czsweep::planning {
namespace {

/// The results are rounded so that inputs which are equivalent on paper give one problem.
void normalise(Run& run) {
    const Scales scales = scales_of(run);
    const double nu = run[key_index("poisson_ratio")];
    const double shear_modulus = run[key_index("youngs_modulus")] / (2 * (1 + nu));
    const bool plane_strain =
        plane_names.at(static_cast<std::size_t>(run[key_index("plane")])) == "strain";
    const double kappa = plane_strain ? 3 - 4 * nu : (3 - nu) / (1 + nu);
    const double unit_opening = (1 + kappa) * scales.stress * scales.length / (2 * shear_modulus);

    run[key_index("delta_c")] = rounded(run[key_index("critical_opening")] / unit_opening);
    // NaN for an elastic solid, as their inputs are.
    run[key_index("m")] = rounded(shear_modulus * scales.time / run[key_index("viscosity")]);
    run[key_index("theta")] = rounded(run[key_index("relaxation_time")] / scales.time);
}

}  // namespace

bool applies(const Key& key, const Run& run) {
    if (key.role == Role::physical && !is_physical(run)) {
        return false;
    }
    if (key.scope == Scope::viscoelastic) {
        return run[key_index("material")] == static_cast<double>(Material::viscoelastic);
    }
    return key.scope == Scope::all || std::isnan(run[key_index("h")]);
}

void complete(Run& run) {
    // A key's scope depends only on keys above it in the table.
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

}  // namespace czsweep::planning

/// A point's history of g = sigma^beta, as a quadrature rule over age.
#pragma once

#include <vector>

namespace czsweep::published {

/// The integral of g(r) k(r) over ages r is the sum of weight * k(age), for every kernel k that is
/// smooth away from r <= 0. Both the damage and Abel's solution have such kernels.
struct AgeRule {
    std::vector<double> age;
    std::vector<double> weight;

    void clear() {
        age.clear();
        weight.clear();
    }

    /// Adds the ages from `young` > 0 to young + duration, over which g is linear. It takes `lanes`
    /// nodes for each doubling of the age.
    void add_interval(double young, double duration, double g_young, double g_old);
};

}  // namespace czsweep::published

#include "published/creep.hpp"

#include <cmath>

namespace czsweep::published {

CreepLaw::CreepLaw(const Parameters& parameters)
    : m_(parameters.material == Material::viscoelastic ? parameters.m : 0),
      theta_(parameters.theta) {}

CreepWeights CreepLaw::weights(double step) const {
    if (!acts()) {
        return {};
    }
    const double z = step / theta_;
    const double decay = std::exp(-z);
    // The means of exp(-z y) and of y exp(-z y) over y from 0 to 1.
    double mean = 1 - z * (1.0 / 2 - z * (1.0 / 6 - z / 24));
    double moment = 1.0 / 2 - z * (1.0 / 3 - z * (1.0 / 8 - z / 30));
    constexpr double series_limit = 1e-3;  // Below it the closed forms lose digits by cancellation.
    if (z > series_limit) {
        mean = -std::expm1(-z) / z;
        moment = (mean - decay) / z;
    }
    return {decay, m_ * step * moment, m_ * step * (mean - moment)};
}

}  // namespace czsweep::published

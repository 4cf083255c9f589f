#include "published/zone_point.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/sin_pi.hpp>
#include <cmath>
#include <numbers>

#include "kernels/history_sums.hpp"

namespace czsweep::published {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

constexpr double series_reach = 0.3;  // Its 29th power is below 1e-15.

}  // namespace

DamageLaw::DamageLaw(double exponent)
    : gamma(exponent),
      sine_over_pi(boost::math::sin_pi(exponent, InDoubles()) * std::numbers::inv_pi) {
    for (std::size_t n = 0; n < reciprocals.size(); ++n) {
        reciprocals[n] = 1 / (gamma + static_cast<double>(n + 1));
    }
}

double ZonePoint::join(const DamageLaw& law, double step, double g_before) {
    const double gamma = law.gamma;
    const double earlier_damage =
        gamma * kernels::weigh_by_age(poles_.weight, poles_.age, gamma - 1);
    step_ = step;
    step_to_gamma_ = std::pow(step, gamma);
    g_before_ = g_before;
    g_joining_ = (1 + gamma) * (1 - earlier_damage) / step_to_gamma_ - gamma * g_before;
    return g_joining_;
}

// g = (sin(pi gamma) / pi) tau^(1 - gamma) * integral of g(r) r^(gamma - 1) / (tau + r) over ages.
double ZonePoint::g_after(const DamageLaw& law, double tau, double tau_to_gamma) const {
    const double gamma = law.gamma;
    const double scale = law.sine_over_pi / tau_to_gamma;
    if (step_ == 0) {
        return scale / gamma;
    }
    const double earlier = tau * kernels::cauchy_sum(poles_.weight, poles_.age, tau);

    // The last step holds the singularity. With z = step / tau it needs the integrals of
    // y^(gamma - 1) / (1 + z y) and y^gamma / (1 + z y) from 0 to 1.
    const double z = step_ / tau;
    double of_constant = 0;
    double of_slope = 0;
    if (z < series_reach) {
        constexpr double negligible_term = 1e-15;
        double term = 1;
        for (std::size_t n = 0; std::abs(term) > negligible_term; ++n, term *= -z) {
            of_slope += term * law.reciprocals[n];
        }
        of_constant = 1 / gamma - z * of_slope;
    } else {
        of_constant = boost::math::ibetac(1 - gamma, gamma, 1 / (1 + z), InDoubles()) /
                      (scale * step_to_gamma_);
        of_slope = (1 / gamma - of_constant) / z;
    }
    const double last = g_joining_ * of_constant + (g_before_ - g_joining_) * of_slope;
    return scale * (earlier + step_to_gamma_ * last);
}

}  // namespace czsweep::published

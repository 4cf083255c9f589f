#include "model/uniform_state.hpp"

#include <cmath>
#include <numbers>

namespace czsweep::model {
namespace {

using std::numbers::pi;

/// 2F1(1, 1; c; x) for 0 <= x <= 1/2. Boost's incomplete beta function gives the same, but would
/// take most of a run's time.
double hypergeometric(double c, double x) {
    double sum = 1;
    double term = 1;
    for (int k = 0; term > 1e-16; ++k) {
        term *= x * (k + 1) / (c + k);
        sum += term;
    }
    return sum;
}

}  // namespace

double uniform_load(const Tips& tips) {
    return 2 / pi * std::atan(std::sqrt(tips.span / tips.a_squared()));
}

double uniform_stress_ahead(const Tips& tips, double distance) {
    const double root = std::sqrt(distance / (tips.c_squared() + distance));
    return 2 / pi * root * std::atan(std::sqrt(tips.span / tips.a_squared()) / root);
}

// Dugdale's formula, arranged so that neither a long crack nor a long zone makes it cancel.
double uniform_opening(const Tips& tips, double from_crack, double from_tip) {
    const double a = std::sqrt(tips.a_squared());
    const double x = std::sqrt(tips.a_squared() + from_crack);
    const double c = std::sqrt(tips.c_squared());
    const double S = std::sqrt(tips.span);
    const double P = std::sqrt(from_tip);
    const double sum = x * S + a * P;
    const double smooth = P * std::atan(a / S) +
                          a * std::log1p((from_tip / (c + x) * S + tips.span / (c + a) * P) / sum);
    const double singular =
        from_crack > 0 ? from_crack / (x + a) * std::log(sum / (c * std::sqrt(from_crack))) : 0;
    return 2 / pi * (smooth - singular);
}

UniformAbelSum::UniformAbelSum(const DamageLaw& law, double joined, double age) {
    const double gamma = law.gamma;
    const double share = age / (age + joined);
    const double edge = std::pow(joined, gamma) * share;
    value = share > 0.5 ? edge * hypergeometric(1 + gamma, 1 - share)
                        : std::exp(gamma * std::log(age) - law.log_sinc) -
                              gamma / (1 - gamma) * edge * hypergeometric(2 - gamma, share);
    by_log_joined = gamma * edge;
    // The sum is homogeneous, of degree gamma.
    by_log_age = gamma * value - by_log_joined;
    by_log_age_twice = gamma * by_log_age - by_log_joined * (1 - share);
}

}  // namespace czsweep::model

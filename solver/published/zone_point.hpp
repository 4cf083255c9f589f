/// The stress at one point of the zone, from the condition that its damage stays at 1.
#pragma once

#include <array>
#include <cmath>

#include "published/age_rule.hpp"

namespace czsweep::published {

/// The damage law's exponent, with the constant of Abel's solution.
struct DamageLaw {
    explicit DamageLaw(double exponent);

    double gamma;
    double sine_over_pi;                   ///< sin(pi gamma) / pi
    std::array<double, 29> reciprocals{};  ///< Of gamma + 1, gamma + 2 and so on.
};

/// All that a point needs of its past. Stresses are held as g = sigma^beta.
class ZonePoint {
public:
    /// The initial crack tip, which is in the zone from t = 0.
    ZonePoint() = default;

    /// The history before the last step, for the caller to fill and then `join`. Ages count back
    /// from the time of joining.
    [[nodiscard]] AgeRule& earlier_history() { return poles_; }

    /// Ends the history with a linear stretch of length `step`, from `g_before` to the g that
    /// brings the damage to 1. Returns that g; it is negative if the damage passed 1 earlier.
    double join(const DamageLaw& law, double step, double g_before);

    /// g at time tau > 0 after joining.
    [[nodiscard]] double g_after(const DamageLaw& law, double tau) const {
        return g_after(law, tau, std::pow(tau, law.gamma));
    }

    /// The same for callers that take the powers of many ages at once.
    [[nodiscard]] double g_after(const DamageLaw& law, double tau, double tau_to_gamma) const;

private:
    AgeRule poles_;  ///< After `join`, the weights include the factor age^(gamma - 1).
    double step_ = 0;
    double step_to_gamma_ = 0;
    double g_before_ = 0;
    double g_joining_ = 0;
};

}  // namespace czsweep::published

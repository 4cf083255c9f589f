/// Where the crack's tip a and the zone's tip c are.
#pragma once

#include <cmath>

namespace czsweep::model {

/// Position is Z = x^2 - 1. A zone can be 1e-80 of the crack's length or 1e8 times it, so both
/// parts of Z at its tip are kept, each to its own precision.
struct Tips {
    double crack;  ///< a^2 - 1.
    double span;   ///< S^2 = c^2 - a^2.

    /// From Z at the zone's tip, and kappa = ln(S^2 c^2 / a^2). That is ln S^2 for a short zone,
    /// and falls like -ln a^2 for a long one, so it fixes both parts well in both cases.
    [[nodiscard]] static Tips from_kappa(double tip, double kappa) {
        const double scaled_span = std::exp(kappa);
        const double ratio = 1 + scaled_span / (1 + tip);  // c^2 / a^2
        const double span = scaled_span / ratio;
        return {ratio > 2 ? (1 + tip) / ratio - 1 : tip - span, span};
    }

    [[nodiscard]] double a_squared() const { return 1 + crack; }
    [[nodiscard]] double c_squared() const { return 1 + crack + span; }
    [[nodiscard]] double kappa() const { return std::log(span) + log_ratio(); }
    /// ln(c^2 / a^2).
    [[nodiscard]] double log_ratio() const { return std::log1p(span / a_squared()); }
    /// d ln S^2 / d kappa at a fixed c.
    [[nodiscard]] double log_span_by_kappa() const { return a_squared() / c_squared(); }
    /// c - a, with no cancellation.
    [[nodiscard]] double zone_length() const {
        return span / (std::sqrt(a_squared()) + std::sqrt(c_squared()));
    }
    /// Whether a place in the zone is known better by its Z than by its distance from the tip.
    [[nodiscard]] bool is_long() const { return span > a_squared(); }
};

}  // namespace czsweep::model

/// Integrals over a cohesive zone whose stress is piecewise linear, in closed form.
///
/// Places are given by their distance from the zone's tip c, and every formula is arranged to keep
/// its precision when the zone is shorter than the rounding of c.
#pragma once

#include <span>

namespace czsweep::kernels {

/// sigma(xi) = sum of jump[k] + kink[k] (xi - xi_k) over the nodes xi_k = c - depth[k] below xi.
/// The arrays are padded with zeros to a multiple of `lanes`.
struct Ramps {
    double c;
    std::span<const double> depth;
    std::span<const double> jump;
    std::span<const double> kink;
};

struct ZoneResponse {
    double closure;  ///< (2/pi) integral of sigma / sqrt(c^2 - xi^2); K = 0 where this is 1.
    double opening;  ///< The elastic opening u_e.
};

/// The closure, and the opening at x = c - depth, for depth > 0.
[[nodiscard]] ZoneResponse zone_response(const Ramps& zone, double depth);

/// The stress at x = c + distance, for a zone that satisfies K = 0.
[[nodiscard]] double stress_ahead(const Ramps& zone, double distance);

/// The same at many distances, a multiple of `lanes`. The two spans may be one.
void stresses_ahead(const Ramps& zone, std::span<const double> distances,
                    std::span<double> stresses);

}  // namespace czsweep::kernels

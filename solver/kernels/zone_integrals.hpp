/// Integrals over a cohesive zone whose stress is piecewise linear, in closed form.
///
/// Places are given by their distance from the zone's tip c, and every formula is arranged to keep
/// its precision when the zone is shorter than the rounding of c.
#pragma once

#include <array>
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

/// Replaces any number of such depths by the openings there.
void to_openings(const Ramps& zone, std::span<double> depths);

/// The part of the opening at x that is not smooth at the nodes: the sum over any number of ramps
/// of (jump + kink gap / 2) gap ln|gap / unit| / pi, where gap = x - place.
[[nodiscard]] double opening_logarithms(std::span<const double> places,
                                        std::span<const double> jumps,
                                        std::span<const double> kinks, double x, double unit);

/// The stress at x = c + distance, for a zone that satisfies K = 0.
[[nodiscard]] double stress_ahead(const Ramps& zone, double distance);

/// Replaces distances, a multiple of `lanes`, by the stresses there.
void to_stresses_ahead(const Ramps& zone, std::span<double> distances);

using AtNodes = std::array<double, 16>;

struct GatheredRamps {
    AtNodes jump;
    AtNodes kink;
};

/// Sums the jumps and the kinks of ramps, which need no padding, against each node's Lagrange
/// polynomial in z = (sqrt(depth) - low) / width. The polynomials have the leading coefficient 1.
[[nodiscard]] GatheredRamps gather_ramps(const Ramps& band, double low, double width,
                                         const AtNodes& nodes);

}  // namespace czsweep::kernels

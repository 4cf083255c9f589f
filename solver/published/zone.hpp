/// The stress along the cohesive zone at one time.
///
/// Throughout the published scheme a place is held as its offset x - 1 from the initial crack tip,
/// because for small b the first zones are far shorter than the rounding of 1.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/zone_integrals.hpp"

namespace czsweep::published {

class Zone {
public:
    /// The state at t = 0: no zone, and a singular stress ahead of the crack.
    Zone() = default;

    /// Makes the stress linear between nodes that lie `depths` behind the tip. They run from the
    /// crack tip to the zone's tip, whose depth is 0.
    void assign(double tip, std::span<const double> depths, std::span<const double> stresses);

    [[nodiscard]] double tip() const { return tip_; }

    [[nodiscard]] std::size_t segments() const { return segments_; }

    /// One for each segment, from the crack tip on.
    [[nodiscard]] kernels::Ramps ramps() const;

    /// A zone with the same stress ahead, to about 1e-10, whose number of ramps is logarithmic in
    /// this one's. Its openings mean nothing.
    [[nodiscard]] Zone far_field() const;

    /// The closure, and the elastic opening at `depth` behind the tip.
    [[nodiscard]] kernels::ZoneResponse response(double depth) const;

    /// Replaces depths, which are above 0, by the elastic openings there.
    void to_openings(std::span<double> depths) const;

    /// The stress at `distance` ahead of the tip, given that K = 0.
    [[nodiscard]] double stress_ahead(double distance) const;

    /// Replaces distances ahead of the tip, a multiple of `lanes`, by the stresses there.
    void to_stresses_ahead(std::span<double> distances) const;

private:
    double tip_ = 0;
    std::size_t segments_ = 0;
    std::vector<double> ramps_;  ///< Depths, jumps and kinks, a third each.
};

}  // namespace czsweep::published

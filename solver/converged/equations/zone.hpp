/// The cohesive zone at one instant: quadrature points behind its tip, and their stresses.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/equations/segment_cache.hpp"
#include "converged/equations/zone_segment.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// Points of the zone, rising in distance.
struct ZonePoints {
    static constexpr std::size_t columns = 6;
    ZonePoints() = default;
    ZonePoints(numerics::Slab& slab, std::size_t size);

    [[nodiscard]] std::size_t size() const { return distance.size(); }

    std::span<double> distance;  ///< s^2, behind the tip.
    std::span<double> ds;        ///< The weight for integrals over s.
    std::span<double> y;         ///< Where it joined the zone, in its panel's step.
    std::span<double> dy;        ///< The weight for integrals over y.
    std::span<double> age;       ///< The time since it joined.
    std::span<double> f;
};

/// `gauss_nodes` consecutive points.
struct ZonePanel {
    Panel map;
    std::size_t step;  ///< Its index among the finished steps, or their count for the open step.
    double y;          ///< Where its mesh starts.
    double z;          ///< exp(y).
    double distance;   ///< Of that place, behind the tip.
    double end;        ///< The distance at the panel's far edge.

    /// The panel's coordinate at a distance behind the tip.
    [[nodiscard]] double x(double at) const;
};

/// The zone with its tip at y in the open step. It reaches somewhat past the crack's tip, whose
/// place is an unknown; `Profile` cuts it there.
class Zone {
public:
    Zone(const AcceptedSteps& accepted, std::vector<SegmentCache::Part> cache, const Step& open,
         double y, double reach);

    /// Brings ages and stresses up to date with the open step.
    void update(const Step& open);

    [[nodiscard]] double y() const { return own_.points().y; }
    [[nodiscard]] const ZonePoints& points() const { return points_; }
    [[nodiscard]] std::span<const double> log_ages() const { return log_ages_; }
    [[nodiscard]] std::span<const double> log_f() const { return log_f_; }
    [[nodiscard]] const std::vector<ZonePanel>& panels() const { return panels_; }
    /// The points that joined during the open step, which come first.
    [[nodiscard]] const ZoneSegment& own() const { return own_; }
    /// The past of the tip itself.
    [[nodiscard]] const DamageIntegral& tip() const { return own_.first_integral(); }
    /// The distance within which the stress is a power law, and there are no points.
    [[nodiscard]] double tail() const { return tail_; }

    /// For the other points, the derivatives of ln f by ln of the open step's time so far.
    [[nodiscard]] std::vector<double> older_slopes() const;

private:
    void add_points(const ZoneSegment& stretch, double distance, double origin);
    void read_older(double own_time, std::span<double> ages, std::span<double> means) const;
    void read_stresses();

    const Scheme* scheme_;
    std::vector<SegmentCache::Part> cache_;
    ZoneSegment own_;
    double tail_;
    std::vector<ZonePanel> panels_;
    numerics::Slab slab_;
    ZonePoints points_;
    std::span<double> log_x_squared_;
    std::span<double> means_;
    std::span<double> log_ages_;
    std::span<double> log_f_;
};

}  // namespace czsweep::converged

/// The cohesive zone at one instant: quadrature points behind its tip, and their stresses.
/// Those are shares of the load at that instant, as are all that a `Profile` makes of them.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "converged/equations/accepted_panels.hpp"
#include "converged/equations/open_segment.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// Points of the zone, rising in distance.
struct ZonePoints {
    ZonePoints() = default;
    ZonePoints(numerics::Slab& slab, std::size_t size);

    [[nodiscard]] std::size_t size() const { return distance.size(); }

    std::span<double> distance;  ///< s^2, behind the tip.
    std::span<double> z;         ///< Its place, x^2 - 1.
    std::span<double> weight;    ///< ds / x, so that int f ds is the sum of weight * sigma.
    std::span<double> y;         ///< Where it joined the zone, in its panel's step.
    std::span<double> log_age;   ///< ln of the time since it joined.
    std::span<double> excess;    ///< sigma - 1.

    static constexpr std::array columns = {&ZonePoints::distance, &ZonePoints::z,
                                           &ZonePoints::weight,   &ZonePoints::y,
                                           &ZonePoints::log_age,  &ZonePoints::excess};
};

/// `gauss_nodes` consecutive points.
struct ZonePanel {
    Panel map;
    std::size_t step;  ///< Its index among the accepted steps, or their count for the open step.
    double origin;     ///< Of that step.
    double y;          ///< Where its mesh starts.
    double exp_y;
    double distance;  ///< Of that place, behind the tip.
    double far_u;     ///< u at the panel's far edge.

    /// How far back in y from the mesh's start the crack's tip would be; infinite if it is behind
    /// the stage's origin.
    [[nodiscard]] double u(const Tips& tips) const;
};

/// The zone with its tip at y in the open step. It reaches somewhat past the crack's tip, whose
/// place is an unknown; `Profile` ends it there.
class Zone {
public:
    Zone(const AcceptedSteps& accepted, std::vector<AcceptedPanels::Part> older, const Step& open,
         double y, double reach);

    /// Brings ages and stresses up to date with the open step.
    void update(const Step& open);

    [[nodiscard]] double y() const { return own_.points().y; }
    [[nodiscard]] double log_load() const { return log_load_; }
    [[nodiscard]] const ZonePoints& points() const { return points_; }
    [[nodiscard]] std::span<const double> log_stresses() const { return log_stresses_; }
    [[nodiscard]] const std::vector<ZonePanel>& panels() const { return panels_; }
    /// The points that joined during the open step, which come first.
    [[nodiscard]] const OpenSegment& own() const { return own_; }
    /// The damage at the tip itself.
    [[nodiscard]] const DamageIntegral& tip() const { return own_.first_integral(); }
    /// The distance within which the stress is a power law, and there are no points.
    [[nodiscard]] double tail() const { return tail_; }

    /// For the other points, the derivatives of ln sigma by ln of the open step's time so far.
    [[nodiscard]] std::span<const double> older_slopes() const { return older_slopes_; }

private:
    void add_panel(const Panel& map, std::size_t index, const Step& step, double y,
                   double distance);
    void set_point(std::size_t point, double u, double du, double behind);
    void read_stresses(const Step& open);

    const Scheme* scheme_;
    std::vector<AcceptedPanels::Part> older_;
    OpenSegment own_;
    double tail_;
    double log_load_ = 0;
    std::vector<ZonePanel> panels_;
    numerics::Slab slab_;
    ZonePoints points_;
    std::span<double> log_stresses_;
    std::span<double> older_slopes_;
};

/// The zone at one place of a step that is about to be accepted.
[[nodiscard]] Zone zone_at(AcceptedPanels& panels, const Step& open, double y);

}  // namespace czsweep::converged

/// The cohesive zone at one instant: quadrature points behind its tip, and their stresses.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <vector>

#include "converged/chronicle.hpp"
#include "converged/past.hpp"

namespace czsweep::converged {

/// The points of the zone that joined it during one step.
struct Stretch {
    std::size_t step;  ///< Its index among the finished steps, or their count for the open step.
    double y;          ///< Where the mesh starts, and runs back from.
    Mesh mesh;
    std::vector<double> distance;  ///< Behind y.
    std::vector<double> age;       ///< When the tip is at y.
    std::vector<Past> pasts;
};

/// Makes the stretches of finished steps, and keeps those that can serve again.
class Wake {
public:
    explicit Wake(const Chronicle& chronicle) : chronicle_(&chronicle) {}

    struct Part {
        std::shared_ptr<const Stretch> stretch;
        double distance;  ///< From its start to the start of the open step.
        double age;       ///< Of its start, at the start of the open step.
    };

    /// Stretches, latest first, that cover `reach` behind the start of the open step and serve
    /// for any tip from y on.
    [[nodiscard]] std::vector<Part> behind(const Step& open, double y, double reach);

    [[nodiscard]] const Chronicle& chronicle() const { return *chronicle_; }

private:
    const Chronicle* chronicle_;
    std::map<std::size_t, std::shared_ptr<const Stretch>> kept_;
    double kept_accuracy_ = 0;  ///< Of the scheme that made them.
};

struct ZonePoint {
    double distance;   ///< s^2, behind the tip.
    double weight;     ///< For integrals over the distance.
    double dy;         ///< For integrals over y.
    std::size_t step;  ///< As in `Stretch`.
    double y;
    double age;  ///< The time since it joined.
    double log_f;
    const Past* past;
};

/// A panel of consecutive zone points.
struct ZonePanel {
    Panel map;
    double y;         ///< Where its mesh starts.
    double distance;  ///< Of that place, behind the tip.
    double end;       ///< The distance at the panel's far edge.

    [[nodiscard]] double distance_at(double u) const;
    /// The panel's coordinate at a distance behind the tip.
    [[nodiscard]] double x(double at) const;
};

/// The zone with its tip at y in the open step. It reaches somewhat past the crack's tip, whose
/// place is an unknown; `Profile` cuts it there.
class Zone {
public:
    Zone(const Chronicle& chronicle, std::vector<Wake::Part> wake, const Step& open, double y,
         double reach);

    /// Brings ages and stresses up to date with the open step.
    void update(const Step& open);

    [[nodiscard]] double y() const { return own_.y; }
    /// Rising in distance; `gauss_nodes` of them to a panel.
    [[nodiscard]] const std::vector<ZonePoint>& points() const { return points_; }
    [[nodiscard]] const std::vector<ZonePanel>& panels() const { return panels_; }
    /// How many of the points joined during the open step.
    [[nodiscard]] std::size_t own_points() const { return own_.pasts.size(); }
    /// How far behind y they joined, with no rounding.
    [[nodiscard]] const std::vector<double>& own_offsets() const { return own_.mesh.u; }
    /// The time from the open step's start to this instant.
    [[nodiscard]] double own_time() const { return own_time_; }
    /// The distance within which the stress is a power law, and there are no points.
    [[nodiscard]] double tail() const { return tail_; }

private:
    void add_points(const Stretch& stretch, double distance, double origin);

    const Scheme* scheme_;
    std::vector<Wake::Part> wake_;
    Stretch own_;
    double tail_ = 0;
    double own_time_ = 0;
    std::vector<ZonePoint> points_;
    std::vector<double> log_x_;
    std::vector<ZonePanel> panels_;
};

}  // namespace czsweep::converged

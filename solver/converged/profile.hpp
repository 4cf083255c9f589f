/// The stress between the crack's tip and the zone's, and what elasticity makes of it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/zone.hpp"

namespace czsweep::converged {

/// A zone cut off at a given span. Its nodes are those of the power law at the tip, then the
/// zone's points, then fresh ones on the panel that the cut falls in.
class Profile {
public:
    Profile(const Zone& zone, double span, const Scheme& scheme);

    [[nodiscard]] double span() const { return span_; }

    /// How far in y the power law at the tip reaches.
    [[nodiscard]] double tail_length() const { return panels_.front().map.start; }

    /// (2/pi) int f ds, which is 1 where K = 0.
    [[nodiscard]] double load() const;
    /// f at a distance ahead of the tip, for the load that the zone balances.
    [[nodiscard]] double f_ahead(double distance) const;
    /// The elastic opening at a distance behind the tip, at most the span. K need not be 0.
    [[nodiscard]] double opening(double distance) const;

    /// The nodes that are not part of the power law.
    [[nodiscard]] std::span<const ZonePoint> points() const { return points_; }
    /// Of all nodes.
    [[nodiscard]] const std::vector<double>& distances() const { return distances_; }
    /// (2/pi) f ds at all nodes.
    [[nodiscard]] const std::vector<double>& forces() const { return forces_; }
    /// d forces / d ln(span), which falls on the crack's tip.
    [[nodiscard]] double edge_force() const;
    /// f at the cut.
    [[nodiscard]] double edge_f() const { return edge_f_; }

    /// Turns derivatives by ln f at all nodes into those by ln f at the zone's points.
    void gather(std::span<const double> by_node, std::span<double> by_point) const;

private:
    void add_cut_panel(const Zone& zone);
    void add_masses(const Zone& zone);
    /// The integral of f over the distance, from there to the crack's tip.
    [[nodiscard]] double mass(double distance) const;

    const Scheme* scheme_;
    std::span<const ZonePanel> panels_;  ///< The last is the one that is cut.
    double span_;
    double tail_;
    double cut_x_ = 1;
    double edge_f_ = 0;
    std::vector<ZonePoint> points_;
    std::vector<double> cut_nodes_;  ///< Their x on the last panel.
    std::vector<double> distances_;
    std::vector<double> forces_;
    std::vector<double> ds_;             ///< At `points_`.
    std::vector<double> masses_;         ///< At `points_`.
    std::vector<Polynomial> densities_;  ///< f d(distance)/dx on each panel.
    std::vector<double> panel_masses_;   ///< At x = 0 of each panel.
};

}  // namespace czsweep::converged

/// The stress between the crack's tip and the zone's, and what elasticity makes of it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/equations/zone.hpp"
#include "kernels/matrix_product.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// A zone cut off at a given span. Its points are the zone's, with fresh ones on the panel that the
/// cut falls in. Its nodes are those of the power law at the tip, and then the points.
class Profile {
public:
    Profile(const Zone& zone, double span, const Scheme& scheme);

    [[nodiscard]] double span() const { return span_; }

    /// How far in y the power law at the tip reaches.
    [[nodiscard]] double tail_length() const { return pieces_.front().panel.map.start; }

    /// (2/pi) int f ds, which is 1 where K = 0.
    [[nodiscard]] double load() const;
    /// f at a distance ahead of the tip, for the load that the zone balances.
    [[nodiscard]] double f_ahead(double distance) const;
    /// The elastic opening at a distance behind the tip, at most the span. K need not be 0.
    [[nodiscard]] double opening(double distance) const;

    [[nodiscard]] const ZonePoints& points() const { return points_; }
    /// The step in which a point joined the zone, as in `ZonePanel`.
    [[nodiscard]] std::size_t step_of(std::size_t point) const;
    /// Of all nodes.
    [[nodiscard]] std::span<const double> distances() const { return distances_; }
    /// (2/pi) f ds at all nodes.
    [[nodiscard]] std::span<const double> forces() const { return forces_; }
    /// d forces / d ln(span), which falls on the crack's tip.
    [[nodiscard]] double edge_force() const;
    /// f at the cut.
    [[nodiscard]] double edge_f() const { return edge_f_; }

    /// How many of the zone's points it draws on.
    [[nodiscard]] std::size_t parents() const { return pieces_.size() * per_panel_; }
    /// Turns rows of derivatives by ln f at all nodes into those by ln f at these points.
    void gather(const kernels::ConstMatrix& by_node, const kernels::Matrix& by_parent,
                const Scheme& scheme) const;

private:
    /// On a panel, the mass is  at_middle - x * mean_density(x).
    struct Piece {
        ZonePanel panel;
        Polynomial mean_density{};
        double at_middle = 0;

        [[nodiscard]] double mass(double x) const {
            return at_middle - x * evaluate(mean_density, x);
        }
    };

    /// The number of points before the panel that is cut.
    [[nodiscard]] std::size_t whole() const { return parents() - per_panel_; }
    void add_cut_panel(const Zone& zone, const Scheme& scheme);
    void add_forces(const Scheme& scheme);
    void add_masses(const Zone& zone, const Rule& gauss);
    /// The integral of f over the distance, from there to the crack's tip.
    [[nodiscard]] double mass(double distance) const;

    double span_;
    double tail_;
    std::size_t per_panel_;
    std::vector<Piece> pieces_;  ///< The last is the one that is cut.
    double cut_x_ = 1;
    double edge_f_ = 0;
    numerics::Slab slab_;
    ZonePoints points_;
    std::span<double> masses_;     ///< At the points.
    std::span<double> cut_nodes_;  ///< The x of the points on the last panel.
    std::span<double> distances_;
    std::span<double> forces_;
};

}  // namespace czsweep::converged

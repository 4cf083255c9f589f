/// The stress between the crack's tip and the zone's, and what elasticity makes of it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/equations/zone.hpp"
#include "kernels/matrix_product.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// A zone that ends at a given crack's tip. Its points are the zone's, with fresh ones on the panel
/// that holds that tip. Its nodes are those of the power law at the zone's tip, and then the
/// points.
///
/// Each integral is the closed form for sigma = 1, plus a quadrature of sigma - 1.
class Profile {
public:
    Profile(const Zone& zone, const Tips& tips, const Scheme& scheme);

    [[nodiscard]] const Tips& tips() const { return tips_; }

    /// (2/pi) int f ds, which is 1 where K = 0.
    [[nodiscard]] double load() const;
    /// Writes f sqrt(distance) at distances ahead of the tip, for the load that the zone balances.
    void stress_ahead(std::span<const double> distances, std::span<double> values) const;
    /// f at one such distance.
    [[nodiscard]] double f_ahead(double distance) const;
    /// The elastic opening at the point so far ahead of the crack's tip, and so far behind the
    /// zone's. K need not be 0.
    [[nodiscard]] double opening(double from_crack, double from_tip) const;
    [[nodiscard]] double crack_opening() const { return opening(0, tips_.span); }

    [[nodiscard]] const ZonePoints& points() const { return points_; }
    /// How far a point lies ahead of the crack's tip.
    [[nodiscard]] double from_crack(std::size_t point) const {
        return crack_position_ - positions_[point];
    }
    /// The step in which a point joined the zone, as in `ZonePanel`.
    [[nodiscard]] std::size_t step_of(std::size_t point) const;
    /// Of all nodes.
    [[nodiscard]] std::span<const double> distances() const { return distances_; }
    /// What each node adds to `load`, differentiated by its ln(sigma).
    [[nodiscard]] std::span<const double> force_slopes() const { return force_slopes_; }
    /// d load / d ln(span), which acts at the crack's tip.
    [[nodiscard]] double edge_force() const;
    /// sigma at the crack's tip.
    [[nodiscard]] double edge_stress() const { return edge_stress_; }

    /// How many of the zone's points it draws on.
    [[nodiscard]] std::size_t parents() const { return pieces_.size() * per_panel_; }
    /// Turns rows of derivatives by ln(sigma) at all nodes into those by ln(sigma) at these points.
    void gather(const kernels::ConstMatrix& by_node, const kernels::Matrix& by_parent,
                const Scheme& scheme) const;

private:
    /// The "mass" is the integral of (sigma - 1) / x over Z, from the crack's tip on. On a panel it
    /// is  at_middle - x * mean_density(x).
    struct Piece {
        Polynomial mean_density{};
        double at_middle = 0;

        [[nodiscard]] double mass(double x) const {
            return at_middle - x * evaluate(mean_density, x);
        }
    };

    /// The number of points before the panel that holds the crack's tip.
    [[nodiscard]] std::size_t whole() const { return parents() - per_panel_; }
    void add_crack_panel(const Zone& zone, const Scheme& scheme);
    void add_forces(const Scheme& scheme);
    void add_masses(const Zone& zone, const Rule& gauss);
    /// At the point where a crack with these tips would end.
    [[nodiscard]] double mass(const Tips& place) const;

    Tips tips_;
    double tail_;
    std::size_t per_panel_;
    std::vector<ZonePanel> panels_;
    std::vector<Piece> pieces_;  ///< The last one holds the crack's tip.
    double crack_x_ = 1;         ///< On that panel.
    double edge_stress_ = 0;
    numerics::Slab slab_;
    ZonePoints points_;
    /// Of the points: the distance in a short zone, and -Z in a long one.
    std::span<double> positions_;
    double crack_position_;
    std::span<double> masses_;       ///< At the points.
    std::span<double> densities_;    ///< (sigma - 1) / x there.
    std::span<double> ds_;           ///< Their weights for integrals over s.
    std::span<double> crack_nodes_;  ///< The x of the points on the last panel.
    std::span<double> distances_;
    std::span<double> forces_;  ///< (2/pi) (sigma - 1) ds / x at all nodes.
    std::span<double> force_slopes_;
};

}  // namespace czsweep::converged

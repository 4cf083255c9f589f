/// A weighted sum of the elastic openings of consecutive zones, on a stretch well behind their
/// tips, at about the cost of one zone.
///
/// An opening is smooth there but for a logarithm at each node. That term is the same in every
/// zone, up to a factor: (jump + kink (x - xi) / 2) (x - xi) ln|x - xi| / pi. So the group adds up
/// the jumps and kinks node by node, and interpolates the rest, to about 1e-10.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "published/gauss_nodes.hpp"
#include "published/zone.hpp"

namespace czsweep::published {

class ZoneGroup {
public:
    /// A group for offsets from `near` to most of the way to the tip of `first`, which is the first
    /// zone to be added.
    ZoneGroup(const Zone& first, double near);

    /// Whether a later zone is near enough to the first to be worth adding.
    [[nodiscard]] bool suits(const Zone& zone) const { return zone.tip() < farthest_tip_; }

    /// Adds the zone of the next step. Its crack tip is not beyond the end of the stretch.
    void add(const Zone& zone, double weight);

    /// Multiplies all weights.
    void fade(double factor);

    /// Makes ready for `opening`, after calls of `add`.
    void prepare();

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool covers(double offset) const { return offset <= near_ + width_; }
    [[nodiscard]] double opening(double offset) const;

private:
    [[nodiscard]] double logarithms(double along) const;

    double near_;
    double width_;
    double farthest_tip_;
    std::size_t size_ = 0;
    bool prepared_ = true;

    /// The ramps near the stretch: first those at the zones' nodes, rising, and then those at their
    /// crack tips. Places are distances from `near_`.
    std::vector<double> places_;
    std::vector<double> jumps_;
    std::vector<double> kinks_;
    std::size_t nodes_ = 0;        ///< How many are at nodes.
    std::size_t nodes_ahead_ = 0;  ///< How many more the next zone has, between those and its tip.

    std::array<double, panel_nodes> openings_{};  ///< At the interpolation nodes.
    std::array<double, panel_nodes> smooth_{};    ///< The same without the logarithms.
};

}  // namespace czsweep::published

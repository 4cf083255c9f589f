#include "published/zone_group.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "kernels/zone_integrals.hpp"

namespace czsweep::published {
namespace {

/// Logarithms are taken out of what is interpolated up to this many widths from the stretch. The
/// sum is then good to about 1e-10.
constexpr double margin = 0.3;

/// The first tip is farther off still. The kinks just behind it can be huge, and their logarithms
/// would swamp the opening.
constexpr double tip_margin = 0.4;

/// A group's last tip is at most this many times as far away as its first.
constexpr double reach = 2.5;

}  // namespace

// An opening is even in x, so it also has singularities beyond x = 0.
ZoneGroup::ZoneGroup(const Zone& first, double near)
    : near_(near),
      width_(std::min((first.tip() - near) / (1 + tip_margin), 1 + near)),
      farthest_tip_(near + reach * (first.tip() - near)) {
    const auto depths = first.ramps().depth.first(first.segments()).subspan(1);
    for (const double depth : depths) {
        const double place = first.tip() - near_ - depth;
        if (place > (1 + margin) * width_) {
            ++nodes_ahead_;
        } else if (place > -margin * width_) {
            places_.push_back(place);
        }
    }
    nodes_ = places_.size();
    jumps_.resize(nodes_);
    kinks_.resize(nodes_);
}

void ZoneGroup::add(const Zone& zone, double weight) {
    const double tip = zone.tip() - near_;
    std::array<double, panel_nodes> values{};
    for (std::size_t i = 0; i < panel_nodes; ++i) {
        values[i] = tip - width_ * PanelNodes::get().node[i];
    }
    zone.to_openings(values);
    for (std::size_t i = 0; i < panel_nodes; ++i) {
        openings_[i] += weight * values[i];
    }

    // A zone has one more node at its tip than the last had, and may have lost some to the crack.
    const kernels::Ramps ramps = zone.ramps();
    const std::size_t end = zone.segments() - nodes_ahead_;
    const std::size_t shared = std::min(nodes_, end - 1);
    for (std::size_t back = 1; back <= shared; ++back) {
        jumps_[nodes_ - back] += weight * ramps.jump[end - back];
        kinks_[nodes_ - back] += weight * ramps.kink[end - back];
    }
    if (const double crack_tip = tip - ramps.depth[0]; crack_tip > -margin * width_) {
        places_.push_back(crack_tip);
        jumps_.push_back(weight * ramps.jump[0]);
        kinks_.push_back(weight * ramps.kink[0]);
    }
    ++nodes_ahead_;
    ++size_;
    prepared_ = false;
}

void ZoneGroup::fade(double factor) {
    for (const auto values : std::array<std::span<double>, 4>{jumps_, kinks_, openings_, smooth_}) {
        for (double& value : values) {
            value *= factor;
        }
    }
}

void ZoneGroup::prepare() {
    for (std::size_t i = 0; !prepared_ && i < panel_nodes; ++i) {
        smooth_[i] = openings_[i] - logarithms(width_ * PanelNodes::get().node[i]);
    }
    prepared_ = true;
}

double ZoneGroup::opening(double offset) const {
    const double along = offset - near_;
    const auto basis = PanelNodes::get().basis(along / width_);
    return std::inner_product(basis.begin(), basis.end(), smooth_.begin(), logarithms(along));
}

double ZoneGroup::logarithms(double along) const {
    return kernels::opening_logarithms(places_, jumps_, kinks_, along, width_);
}

}  // namespace czsweep::published

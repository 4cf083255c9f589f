#include "published/zone.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/lanes.hpp"
#include "published/gauss_nodes.hpp"

namespace czsweep::published {
namespace {

// A segment this much shorter than its depth is taken as two half jumps: its two kinks would be
// huge and cancel. At this ratio either form is good to about 1e-11.
constexpr double thin_segment = 1e-5;

// Ramps whose depths differ by less than this factor can share one set of interpolation nodes.
constexpr double widest_band = 8;

double stress_ahead_of_bare_crack(double distance) {
    return (1 + distance) / std::sqrt(distance * (2 + distance));
}

}  // namespace

void Zone::assign(double tip, std::span<const double> depths, std::span<const double> stresses) {
    tip_ = tip;
    segments_ = depths.size() - 1;
    const std::size_t size = kernels::padded(segments_);
    ramps_.assign(3 * size, 0);
    double jump_owed = stresses.front();
    double previous_slope = 0;
    for (std::size_t k = 0; k < segments_; ++k) {
        const double width = depths[k] - depths[k + 1];
        const double rise = stresses[k + 1] - stresses[k];
        const bool thin = width <= thin_segment * depths[k];
        const double slope = thin ? 0 : rise / width;
        const double half_jump = thin ? rise / 2 : 0;
        ramps_[k] = depths[k];
        ramps_[size + k] = jump_owed + half_jump;
        ramps_[2 * size + k] = slope - previous_slope;
        jump_owed = half_jump;
        previous_slope = slope;
    }
}

// A ramp's effect ahead of the tip is a smooth function of the root of its depth. So the ramps of a
// band of depths act like a few at that function's interpolation nodes.
Zone Zone::far_field() const {
    if (segments_ <= 2 * panel_nodes) {
        return *this;
    }
    const kernels::Ramps all = ramps();
    const PanelNodes& gauss = PanelNodes::get();
    std::vector<std::array<double, 3>> kept;  // Depth, jump and kink.
    for (std::size_t first = 0; first < segments_;) {
        const auto rest = all.depth.subspan(first, segments_ - first);
        const auto in_band = [&](double depth) { return widest_band * depth >= rest.front(); };
        const std::size_t count = std::ranges::partition_point(rest, in_band) - rest.begin();
        if (count <= panel_nodes) {
            kept.push_back({all.depth[first], all.jump[first], all.kink[first]});
            ++first;
            continue;
        }
        const double low = std::sqrt(rest[count - 1]);
        const double width = std::sqrt(rest.front()) - low;
        const auto [jumps, kinks] =
            kernels::gather_ramps({all.c, rest.first(count), all.jump.subspan(first, count),
                                   all.kink.subspan(first, count)},
                                  low, width, gauss.node);
        for (std::size_t i = 0; i < panel_nodes; ++i) {
            const double root = low + width * gauss.node[i];
            kept.push_back({root * root, gauss.scale[i] * jumps[i], gauss.scale[i] * kinks[i]});
        }
        first += count;
    }

    Zone zone;
    zone.tip_ = tip_;
    zone.segments_ = kept.size();
    const std::size_t size = kernels::padded(kept.size());
    zone.ramps_.resize(3 * size);
    for (std::size_t k = 0; k < kept.size(); ++k) {
        for (std::size_t part = 0; part < 3; ++part) {
            zone.ramps_[part * size + k] = kept[k][part];
        }
    }
    return zone;
}

void Zone::to_openings(std::span<double> depths) const {
    kernels::to_openings(ramps(), depths);
}

kernels::ZoneResponse Zone::response(double depth) const {
    return kernels::zone_response(ramps(), depth);
}

double Zone::stress_ahead(double distance) const {
    return ramps_.empty() ? stress_ahead_of_bare_crack(distance)
                          : kernels::stress_ahead(ramps(), distance);
}

void Zone::to_stresses_ahead(std::span<double> distances) const {
    if (ramps_.empty()) {
        for (double& value : distances) {
            value = stress_ahead_of_bare_crack(value);
        }
    } else {
        kernels::to_stresses_ahead(ramps(), distances);
    }
}

kernels::Ramps Zone::ramps() const {
    const std::span<const double> all(ramps_);
    const std::size_t size = all.size() / 3;
    return {1 + tip_, all.first(size), all.subspan(size, size), all.last(size)};
}

}  // namespace czsweep::published

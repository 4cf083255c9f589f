#include "published/zone.hpp"

#include <cmath>

#include "kernels/lanes.hpp"

namespace czsweep::published {
namespace {

// A segment this much shorter than its depth is taken as two half jumps: its two kinks would be
// huge and cancel. At this ratio either form is good to about 1e-11.
constexpr double thin_segment = 1e-5;

double stress_ahead_of_bare_crack(double distance) {
    return (1 + distance) / std::sqrt(distance * (2 + distance));
}

}  // namespace

void Zone::assign(double tip, std::span<const double> depths, std::span<const double> stresses) {
    tip_ = tip;
    const std::size_t segments = depths.size() - 1;
    const std::size_t size = kernels::padded(segments);
    ramps_.assign(3 * size, 0);
    double jump_owed = stresses.front();
    double previous_slope = 0;
    for (std::size_t k = 0; k < segments; ++k) {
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
        kernels::stresses_ahead(ramps(), distances, distances);
    }
}

kernels::Ramps Zone::ramps() const {
    const std::span<const double> all(ramps_);
    const std::size_t size = all.size() / 3;
    return {1 + tip_, all.first(size), all.subspan(size, size), all.last(size)};
}

}  // namespace czsweep::published

#include "published/creep.hpp"

#include <cmath>

#include "supervision.hpp"

namespace czsweep::published {

Creep::Creep(const Parameters& parameters, const Options& options)
    : m_(parameters.material == Material::viscoelastic ? parameters.m : 0),
      theta_(parameters.theta),
      crack_can_move_(std::isfinite(parameters.delta_c)),
      options_(&options) {}

Creep::Memory Creep::memory_at(double offset) const {
    if (offset == crack_tip_.offset) {
        return crack_tip_;
    }
    Memory memory{offset};
    int count = 0;
    for (const auto& [zone, fading] : zones_) {
        if (zone.tip() > offset) {
            const double opening = zone.response(zone.tip() - offset).opening;
            memory = {offset, fading.creep(memory, opening), opening};
        }
        if (++count % 128 == 0) {
            stop_if_asked(*options_);
        }
    }
    return memory;
}

double Creep::after(const Memory& memory, double step, double new_opening) const {
    return acts() ? fading(step).creep(memory, new_opening) : 0;
}

void Creep::add(const Zone& zone, double step, const Memory& crack_tip) {
    crack_tip_ = crack_tip;
    if (acts() && crack_can_move_) {
        zones_.push_back({zone, fading(step)});
        while (zones_.front().zone.tip() <= crack_tip.offset) {
            zones_.pop_front();
        }
    }
}

Creep::Fading Creep::fading(double step) const {
    const double z = step / theta_;
    const double decay = std::exp(-z);
    // The means of exp(-z y) and of y exp(-z y) over y from 0 to 1.
    double mean = 1 - z * (1.0 / 2 - z * (1.0 / 6 - z / 24));
    double moment = 1.0 / 2 - z * (1.0 / 3 - z * (1.0 / 8 - z / 30));
    if (z > 1e-3) {
        mean = -std::expm1(-z) / z;
        moment = (mean - decay) / z;
    }
    return {decay, m_ * step * moment, m_ * step * (mean - moment)};
}

}  // namespace czsweep::published

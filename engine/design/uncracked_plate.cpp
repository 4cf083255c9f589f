#include "design/uncracked_plate.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace czsweep::design {

UncrackedPlate::UncrackedPlate(const Parameters& parameters)
    : beta_(parameters.beta),
      path_(model::corners_of(parameters), {parameters.b, parameters.beta}) {}

// The damage grows with the load to the power beta.
double UncrackedPlate::log_safety_factor(double time) const {
    const model::PathTime instant = path_.located({0, time});
    return path_.load(instant) > 0 ? -path_.log_uniform_damage(instant) / beta_ : HUGE_VAL;
}

double UncrackedPlate::start_of_load() const {
    const std::vector<LoadPoint>& corners = path_.corners();
    const auto loaded = std::find_if(corners.begin() + 1, corners.end(),
                                     [](const LoadPoint& corner) { return corner.load > 0; });
    return std::prev(loaded)->time;
}

}  // namespace czsweep::design

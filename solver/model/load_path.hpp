/// The remote load q(t), which is linear between corners and never falls, and the damage that it
/// does to an uncracked plate.
#pragma once

#include <cstddef>
#include <vector>

#include "czsweep/solver.hpp"
#include "model/damage_law.hpp"

namespace czsweep::model {

/// An instant. It is counted from a corner, since a step in the load may be far shorter than the
/// time before it.
struct PathTime {
    std::size_t corner = 0;
    double since = 0;

    [[nodiscard]] PathTime later(double duration) const { return {corner, since + duration}; }
};

/// The corners of a run's load, whichever parameter gives it.
[[nodiscard]] std::vector<LoadPoint> corners_of(const Parameters& parameters);

/// Leaves out corners for as long as no load, and no time of a run, changes by more than the
/// relative `error`. The load starts at t = 0.
[[nodiscard]] std::vector<LoadPoint> simplified(const std::vector<LoadPoint>& corners, double b,
                                                double error);

/// An instant that lies past the next corner sees the line before that corner continued.
class LoadPath {
public:
    LoadPath(std::vector<LoadPoint> corners, const DamageLaw& law);

    /// Whether it is the paper's load, q = 1.
    [[nodiscard]] bool is_unit() const { return is_unit_; }
    [[nodiscard]] const std::vector<LoadPoint>& corners() const { return corners_; }

    [[nodiscard]] double time(PathTime at) const { return corners_[at.corner].time + at.since; }
    /// The same instant, counted from the last corner before it.
    [[nodiscard]] PathTime located(PathTime at) const;
    /// Infinite after the last.
    [[nodiscard]] double until_corner(PathTime at) const;

    [[nodiscard]] double load(PathTime at) const;
    [[nodiscard]] double load(double time) const { return load(located({0, time})); }
    /// d ln q / dt.
    [[nodiscard]] double growth_rate(PathTime at) const;

    /// ln of the uncracked plate's damage.
    [[nodiscard]] double log_uniform_damage(PathTime at) const;
    /// The share of its life that it has used, which is that damage to the power 1 / gamma, and t
    /// under the unit load. A share below `least` may come out as any other below it.
    [[nodiscard]] double life_used(PathTime at, double least) const;
    /// When it breaks.
    [[nodiscard]] PathTime life() const { return life_; }

    /// A lower bound on ln of that share at a time, for a load that starts at once.
    [[nodiscard]] double least_log_life_used(double log_time) const;
    /// The inverse of that bound.
    [[nodiscard]] double latest_log_time(double log_life_used) const;

private:
    [[nodiscard]] PathTime find_life() const;

    std::vector<LoadPoint> corners_;
    std::vector<double> slopes_;  ///< dq/dt after each corner.
    DamageLaw law_;
    bool is_unit_;
    PathTime life_;
};

}  // namespace czsweep::model

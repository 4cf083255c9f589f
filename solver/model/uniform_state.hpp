/// The uniform state, in which the stress is the remote load everywhere. That load is the unit
/// here.
///
/// In a long zone sigma and t are both near 1, and every equation is a small difference of terms
/// near 1. So the part of each integral that belongs to sigma = 1 is taken from the closed forms
/// here, and quadrature sees only the departure from it.
#pragma once

#include "model/damage_law.hpp"
#include "model/tips.hpp"

namespace czsweep::model {

/// (2/pi) int f ds over a zone with sigma = 1: the share of the load that it balances.
[[nodiscard]] double uniform_load(const Tips& tips);

/// f sqrt(distance) that such a zone causes at a distance in Z ahead of its tip.
[[nodiscard]] double uniform_stress_ahead(const Tips& tips, double distance);

/// The elastic opening under the load and such a zone, at the point that lies `from_crack` ahead of
/// the crack's tip and `from_tip` behind the zone's, both in Z.
[[nodiscard]] double uniform_opening(const Tips& tips, double from_crack, double from_tip);

/// For a point that bore sigma = 1 until `joined`: gamma int r^(gamma - 1) age / (age + r) dr from
/// 0 to `joined`, which is Abel's mean times the damage joined^gamma.
struct UniformAbelSum {
    UniformAbelSum(const DamageLaw& law, double joined, double age);

    double value;
    double by_log_joined;
    double by_log_age;
    double by_log_age_twice;
};

}  // namespace czsweep::model

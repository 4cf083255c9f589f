#include "model/load_path.hpp"

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <cmath>
#include <numbers>
#include <utility>

#include "numerics/root.hpp"

namespace czsweep::model {
namespace {

/// Each level of the tanh-sinh rule squares its error, so it ends near the rounding.
constexpr double quadrature_tolerance = 1e-7;
/// The uncracked life is sought down to so many powers of e below its upper bound.
constexpr double life_search_depth = 700;

double slope_between(const LoadPoint& one, const LoadPoint& other) {
    return (other.load - one.load) / (other.time - one.time);
}

/// gamma int (q / q_end)^beta r^(gamma - 1) dr over a part of the path that lasts `duration`, ends
/// `age` ago, and starts at the share 1 - `rise` of its last load.
double segment_damage(double age, double duration, double rise, const DamageLaw& law) {
    const double oldest = age + duration;
    const double at_full_load =
        -std::pow(oldest, law.gamma) * std::expm1(-law.gamma * std::log1p(duration / age));
    if (rise == 0) {
        return at_full_load;
    }
    // What the load lacks vanishes where the kernel is singular.
    const auto lack = [&](double x) {
        return std::expm1(law.beta * std::log1p(-rise * x)) *
               std::pow((age + duration * x) / oldest, law.gamma - 1);
    };
    thread_local boost::math::quadrature::tanh_sinh<double> rule;
    return at_full_load + law.gamma * std::pow(oldest, law.gamma) * (duration / oldest) *
                              rule.integrate(lack, 0.0, 1.0, quadrature_tolerance);
}

}  // namespace

std::vector<LoadPoint> corners_of(const Parameters& parameters) {
    if (parameters.t_ramp > 0) {
        return {{0, 0}, {parameters.t_ramp, 1}};
    }
    return parameters.load_path.empty() ? std::vector<LoadPoint>{{0, 1}} : parameters.load_path;
}

// Douglas and Peucker's algorithm.
std::vector<LoadPoint> simplified(const std::vector<LoadPoint>& corners, double b, double error) {
    std::vector<LoadPoint> kept{corners.front()};
    std::vector<std::size_t> ends{corners.size() - 1};
    for (std::size_t first = 0; first + 1 < corners.size();) {
        const double slope = slope_between(corners[first], corners[ends.back()]);
        std::size_t worst = first;
        double worst_error = error;
        for (std::size_t i = first + 1; i < ends.back(); ++i) {
            const auto [time, load] = corners[i];
            const double chord = corners[first].load + slope * (time - corners[first].time);
            // A change of load acts like one of time, which is at most b times as large.
            const double own =
                std::abs(chord - load) / std::min(load, std::max(load / b, slope * time));
            if (own > worst_error) {
                worst = i;
                worst_error = own;
            }
        }
        if (worst > first) {
            ends.push_back(worst);
        } else {
            kept.push_back(corners[first = ends.back()]);
            ends.pop_back();
        }
    }
    if (kept.size() > 1 && kept.back().load == kept[kept.size() - 2].load) {
        kept.pop_back();
    }
    return kept;
}

LoadPath::LoadPath(std::vector<LoadPoint> corners, const DamageLaw& law)
    : corners_(std::move(corners)), slopes_(corners_.size()), law_(law) {
    for (std::size_t i = 0; i + 1 < corners_.size(); ++i) {
        slopes_[i] = slope_between(corners_[i], corners_[i + 1]);
    }
    is_unit_ = corners_.size() == 1 && corners_.front().load == 1;
    life_ = is_unit_ ? PathTime{0, 1} : find_life();
}

double LoadPath::until_corner(PathTime at) const {
    return at.corner + 1 < corners_.size()
               ? corners_[at.corner + 1].time - corners_[at.corner].time - at.since
               : HUGE_VAL;
}

PathTime LoadPath::located(PathTime at) const {
    while (at.corner + 1 < corners_.size() && until_corner(at) <= 0) {
        at = {at.corner + 1, -until_corner(at)};
    }
    return at;
}

double LoadPath::load(PathTime at) const {
    const double slope = slopes_[at.corner];
    return corners_[at.corner].load + (slope > 0 ? slope * at.since : 0);
}

double LoadPath::growth_rate(PathTime at) const {
    return slopes_[at.corner] / load(at);
}

double LoadPath::log_uniform_damage(PathTime at) const {
    const double now = load(at);
    double damage = 0;
    double age = 0;
    double duration = at.since;
    double end_load = now;
    for (std::size_t i = at.corner + 1; i-- > 0 && end_load > 0;) {
        if (duration > 0) {
            damage += std::pow(end_load / now, law_.beta) *
                      segment_damage(age, duration, 1 - corners_[i].load / end_load, law_);
        }
        age += duration;
        end_load = corners_[i].load;
        duration = i > 0 ? until_corner({i - 1, 0}) : 0;
    }
    return std::log(damage) + law_.beta * std::log(now);
}

double LoadPath::life_used(PathTime at, double least) const {
    const double at_full_load = std::pow(load(at), law_.b) * time(at);
    if (corners_.size() == 1 || at_full_load < least || std::isinf(at.since)) {
        return at_full_load;
    }
    return std::exp(log_uniform_damage(at) / law_.gamma);
}

PathTime LoadPath::find_life() const {
    const auto survives = [&](const LoadPoint& corner) {
        return life_used({static_cast<std::size_t>(&corner - corners_.data()), 0}, 1) < 1;
    };
    const auto corner = static_cast<std::size_t>(
        std::partition_point(corners_.begin() + 1, corners_.end(), survives) - corners_.begin() -
        1);
    // The last load alone would break the plate in half of this time.
    const double log_longest = corner + 1 < corners_.size()
                                   ? std::log(until_corner({corner, 0}))
                                   : std::numbers::ln2 - law_.b * std::log(corners_.back().load);
    const auto excess = [&](double share) {
        return std::min(life_used({corner, std::exp(log_longest + share)}, 0), 2.0) - 1;
    };
    if (std::isinf(std::exp(log_longest))) {
        return {corner, HUGE_VAL};
    }
    double low = -1;
    while (low > -life_search_depth && excess(low) >= 0) {
        low *= 2;
    }
    return {corner, excess(low) >= 0 || excess(0) <= 0
                        ? std::exp(log_longest + (excess(0) <= 0 ? 0 : low))
                        : std::exp(log_longest + numerics::find_root(excess, low, 0))};
}

// The plate has borne the load at t / 2 or more for the time t / 2.
double LoadPath::least_log_life_used(double log_time) const {
    const double log_held = log_time - (corners_.size() > 1 ? std::numbers::ln2 : 0);
    const PathTime at = located({0, std::exp(log_held)});
    const bool from_zero = corners_[at.corner].load == 0;
    return log_held +
           law_.b * (from_zero ? std::log(slopes_.front()) + log_held : std::log(load(at)));
}

double LoadPath::latest_log_time(double log_life_used) const {
    const double at_last_load = log_life_used - law_.b * std::log(corners_.back().load);
    if (corners_.size() == 1) {
        return at_last_load;
    }
    return numerics::find_root(
        [&](double log_time) { return least_log_life_used(log_time) - log_life_used; },
        at_last_load, std::max(at_last_load, std::log(corners_.back().time)) + 1);
}

}  // namespace czsweep::model

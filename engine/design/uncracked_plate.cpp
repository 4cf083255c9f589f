#include "design/uncracked_plate.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>

#include "design/bisection.hpp"

namespace czsweep::design {
namespace {

template <class Function>
double unit_integral(Function function) {
    constexpr unsigned most_halvings = 12;
    constexpr double tolerance = 1e-8;
    return boost::math::quadrature::gauss_kronrod<double, 15>::integrate(function, 0.0, 1.0,
                                                                         most_halvings, tolerance);
}

}  // namespace

UncrackedPlate::UncrackedPlate(const Parameters& parameters)
    : beta_(parameters.beta), gamma_(parameters.beta / parameters.b), path_(parameters.load_path) {
    if (parameters.t_ramp > 0) {
        path_ = {{0, 0}, {parameters.t_ramp, 1}};
    } else if (path_.empty()) {
        path_ = {{0, 1}};
    }
}

double UncrackedPlate::load_at(double time) const {
    const auto next = std::find_if(path_.begin() + 1, path_.end(),
                                   [time](const LoadPoint& corner) { return corner.time > time; });
    const LoadPoint& last = *std::prev(next);
    return next == path_.end()
               ? last.load
               : std::lerp(last.load, next->load, (time - last.time) / (next->time - last.time));
}

double UncrackedPlate::segment_damage(double first, double last, double age,
                                      double duration) const {
    const double youngest = std::pow(age, gamma_);
    const double oldest = std::pow(age + duration, gamma_);
    const auto load_power = [&](double back) {
        return std::pow(std::lerp(last, first, std::clamp(back, 0.0, 1.0)), beta_);
    };
    if (first == last) {
        return load_power(0) * (oldest - youngest);
    }
    if (age > duration) {
        return gamma_ * duration * unit_integral([&](double back) {
                   return load_power(back) * std::pow(age + back * duration, gamma_ - 1);
               });
    }
    // The variable (t - tau)^gamma takes up the kernel's singularity.
    return (oldest - youngest) * unit_integral([&](double share) {
               return load_power((std::pow(std::lerp(youngest, oldest, share), 1 / gamma_) - age) /
                                 duration);
           });
}

// The damage D = gamma int q^beta (t - tau)^(gamma - 1) dtau grows with the load to the power beta.
// It is summed over the path's segments, in units of the present load and time.
double UncrackedPlate::log_safety_factor(double time) const {
    const double load = load_at(time);
    if (load == 0) {
        return HUGE_VAL;
    }
    double damage = 0;
    for (std::size_t i = 0; i < path_.size() && path_[i].time < time; ++i) {
        const bool is_past = i + 1 < path_.size() && path_[i + 1].time < time;
        const double end = is_past ? path_[i + 1].time : time;
        const double first = path_[i].load / load;
        const double last = is_past ? path_[i + 1].load / load : 1;
        damage += segment_damage(first, last, (time - end) / time, (end - path_[i].time) / time);
    }
    return -std::log(load) - (std::log(damage) + gamma_ * std::log(time)) / beta_;
}

double UncrackedPlate::start_of_load() const {
    const auto loaded = std::find_if(path_.begin() + 1, path_.end(),
                                     [](const LoadPoint& corner) { return corner.load > 0; });
    return std::prev(loaded)->time;
}

double UncrackedPlate::life() const {
    return std::exp(log_of_root([this](double time) { return -log_safety_factor(time); }));
}

}  // namespace czsweep::design

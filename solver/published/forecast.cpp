#include "published/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>
#include <numbers>

#include "published/crack.hpp"
#include "published/stepper.hpp"

namespace czsweep::published {
namespace {

// A pilot run aims at so many steps before the delay time. More would cost more than a forecast is
// worth. It is repeated, with a shorter step, if it took too few.
constexpr int pilot_steps = 8;
constexpr int least_pilot_steps = 4;
constexpr int most_pilot_steps = 64;
constexpr int most_pilot_runs = 8;

/// For a run with fewer steps before the delay time, a pilot would be too large a share of the
/// cost.
constexpr double steps_worth_a_pilot = 30;

/// The bisection for the creep factor ends once the rough delay time is this certain, relatively.
constexpr double rough_time_tolerance = 0.2;
constexpr double narrowest_creep_ratio = 1.001;

// Seconds, fitted to runs on one core with AVX-512.
constexpr double seconds_per_step = 2e-6;
constexpr double seconds_per_e_fold_of_age = 0.3e-6;
constexpr double seconds_per_near_node = 0.3e-6;
constexpr double most_near_nodes = 40;
constexpr double seconds_per_node = 0.085e-6;
constexpr double seconds_per_creeping_node = 0.09e-6;  // Times ln(1 + nodes).
constexpr double seconds_to_start_moving = 2e-5;
constexpr double seconds_per_bracketed_node = 4e-6;

// The shape of the propagation, fitted to runs. The first zone is crossed in the least of three
// multiples of t_d, and a steady zone has the length (2 - slope gamma) delta_c^2 / a.
constexpr double transit_per_beta = 0.4;
constexpr double longest_transit = 1.25;
constexpr double transit_of_short_zone = 3;
constexpr double stationary_nodes_kept = 0.8;
constexpr double zone_length_slope = 0.85;

/// Roughly how much creep multiplies the opening of a point that has been in the zone this long.
double creep_factor(const Parameters& p, double time) {
    return remembers_zones(p) ? 1 - 0.5 * p.m * p.theta * std::expm1(-time / p.theta) : 1;
}

/// The delay time from a run of about eight steps, given a rough value.
double pilot_delay_time(const Parameters& p, double estimate) {
    const Options options{Histories::none};
    for (int attempt = 0; attempt < most_pilot_runs; ++attempt) {
        Crack crack(p, options);
        Stepper stepper(crack, p);
        const double step = estimate / pilot_steps;
        int steps = 0;
        Move move = stepper.grow_zone(step);
        while (crack.attempt(move).opening() < p.delta_c) {
            stepper.commit(move);
            if (++steps == most_pilot_steps || (steps + 1.5) * step >= 1) {
                return (steps + 0.5) * step;
            }
            move = stepper.grow_zone(step);
        }
        estimate = steps * step + stepper.reach_delay(move).step;
        if (steps >= least_pilot_steps) {
            break;
        }
    }
    return estimate;
}

/// The uniform zone stress with Dugdale's opening (2 sigma / pi) ln sec(pi / (2 sigma)).
double dugdale_stress(double opening) {
    using std::numbers::pi;
    double stress = std::hypot(1, pi / (4 * opening));
    for (int round = 0; round < 3; ++round) {
        stress = pi / 4 / std::asin(std::sqrt(-std::expm1(-pi * opening / (2 * stress)) / 2));
    }
    return stress;
}

/// The life under the uniform zone stress that gives the opening delta_c, shortened because
/// the real stress falls with time. It is good to a factor of about two.
double rough_delay_time(const Parameters& p) {
    const double gamma = p.beta / p.b;
    const double sinc = DamageLaw(gamma).sine_over_pi / gamma;
    const double shortening = std::pow(sinc, p.b / (p.b + 2) / gamma);
    const auto time_with = [&](double creep) {
        return std::max(shortening * std::pow(dugdale_stress(p.delta_c / creep), -p.b), 1e-240);
    };
    // More creep gives a shorter time, and a shorter time less creep.
    double least = 1;
    double most = std::min(creep_factor(p, time_with(1)), 1e100);
    while (p.b * (most - least) > rough_time_tolerance * least &&
           most > narrowest_creep_ratio * least) {
        const double creep = std::sqrt(least * most);
        (creep_factor(p, time_with(creep)) > creep ? least : most) = creep;
    }
    return time_with(most);
}

double forecast_delay_time(const Parameters& p, double h, double t_end) {
    if (std::isinf(p.delta_c)) {
        return 1;
    }
    const double rough = rough_delay_time(p);
    if (std::min(rough, t_end) < steps_worth_a_pilot * h) {
        return rough;
    }
    return resolved_delay_time(p).value_or(rough);  // The run itself will report what is wrong.
}

/// Adds `count` steps of a zone with so many nodes.
void add_steps(Workload& work, double count, double nodes, double e_folds_of_age, bool creeping) {
    const double per_step = seconds_per_step + seconds_per_e_fold_of_age * e_folds_of_age +
                            seconds_per_near_node * std::min(nodes, most_near_nodes);
    const double per_node =
        seconds_per_node + (creeping ? seconds_per_creeping_node * std::log1p(nodes) : 0);
    work.steps += count;
    work.seconds += count * (per_step + nodes * per_node);
    work.steps_in_zone = std::max(work.steps_in_zone, nodes);
}

/// Adds the propagation, as a zone that travels steadily: its length falls as 1/a, and the time
/// that a point spends in it as a^-b, and faster as the plate's own damage nears 1.
void add_propagation(const Parameters& p, double h, double t_d, double t_end, Workload& work) {
    const double gamma = p.beta / p.b;
    const double first_creep = creep_factor(p, t_d);
    // For b < 2 the crack's speed stays finite as its zone vanishes.
    const double first_transit =
        t_d * std::min({transit_per_beta * p.beta, longest_transit,
                        transit_of_short_zone *
                            std::pow(p.delta_c / first_creep, std::max(0.0, 2 - p.b))});
    const double first_reserve = 1 - std::pow(t_d, gamma);
    constexpr int pieces = 32;
    const double width = std::log(p.rupture_length) / pieces;
    // While the crack crosses its first zone, that still holds the nodes of the stationary stage.
    const double first_zone = std::min({first_transit, t_end - t_d, (1 - t_d) / 2});
    const double crossed =
        std::min(1.0, (p.rupture_length - 1) / std::pow(p.delta_c / first_creep, 2));
    add_steps(work, 0.5 * crossed * first_zone / h, stationary_nodes_kept * t_d / h, 0,
              remembers_zones(p));
    work.seconds += seconds_to_start_moving + seconds_per_bracketed_node * crossed * t_d / h;
    double time = t_d;
    double creep = first_creep;
    for (int piece = 0; piece < pieces && time < t_end; ++piece) {
        const double a = std::exp((piece + 0.5) * width);
        const double reserve = (1 - std::pow(time, gamma)) / first_reserve;
        const double log_transit = std::log(first_transit) + std::log(reserve) / gamma -
                                   p.b * std::log(a * creep / first_creep);
        const double transit = std::max(std::exp(log_transit), 1e-250);
        // Damped, since the transit time and the creep depend on each other.
        creep *= std::pow(creep_factor(p, transit) / creep, 1 / (1 + p.b));
        const double length = (2 - zone_length_slope * gamma) * std::pow(p.delta_c / creep, 2) / a;
        const double zones = a * width / std::max(length, 1e-100);
        const double duration = std::min(zones * transit, (1 - time) / 2);
        const double share = std::min(1.0, (t_end - time) / duration);
        const double nodes = std::max(1.0, duration / zones / h);
        time += duration;
        add_steps(work, share * zones * nodes, nodes, std::log1p(time / std::min(h, transit)),
                  remembers_zones(p));
        work.late_steps += share * zones;
    }
}

}  // namespace

Workload forecast(const Parameters& p, double slowdown) {
    const double h = p.h.value_or(1);
    const double t_end = p.t_end.value_or(std::numeric_limits<double>::infinity());
    const double t_d = std::min(forecast_delay_time(p, h, t_end), 1 - 1e-9);
    const double steps = std::ceil(std::min(t_d, t_end) / h);
    Workload work;
    add_steps(work, steps, steps / 2, 0, false);
    work.steps_in_zone = steps;
    if (t_d < t_end) {
        add_propagation(p, h, t_d, t_d + (t_end - t_d) / slowdown, work);
    }
    return work;
}

std::optional<double> resolved_delay_time(const Parameters& p) {
    try {
        return std::isinf(p.delta_c) ? 1 : pilot_delay_time(p, rough_delay_time(p));
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

}  // namespace czsweep::published

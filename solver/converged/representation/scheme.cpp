#include "converged/representation/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "converged/representation/time_range.hpp"
#include "numerics/root.hpp"

namespace czsweep::converged {
namespace {

/// Gauss-Jacobi nodes for the power law at the tip.
constexpr std::size_t tail_nodes = 3;
/// The panel that holds the crack's tip has so many more nodes than the others, as they crowd at
/// one end.
constexpr std::size_t extra_crack_nodes = 4;
/// The finer rule for creep has so many times the nodes of a panel.
constexpr std::size_t creep_refinement = 4;
/// A step is left out of a damage integral if it adds less than this share of the accuracy.
constexpr double negligible_damage_share = 1e-3;
/// Rounding the start of a run down moves ln of its unit of time by half of this at most.
constexpr double widest_rounding = 120;

/// No run can start below this Z, but each must get far enough to say so.
constexpr double smallest_event = 1e-290;
/// Each corner of the load costs a step or more, so a pass leaves out those that change it by less
/// than this share of its accuracy.
constexpr double path_error_share = 0.5;
/// The start of a load counts as sudden if it is over while the time and the zone are below this
/// share of their bounds at the first event.
constexpr double vanishing_share = 1e-9;

/// The stress at a point is at least q x / sqrt(Z) until the zone comes, so the uncracked plate has
/// used no more than (Z / (1 + Z))^(b/2) of its life.
double log_time_bound(double log_z, const Scheme& scheme) {
    return scheme.load.latest_log_time(scheme.damage.b / 2 * (log_z - std::log1p(std::exp(log_z))));
}

/// The elastic opening is below q S, and creep multiplies it by J(t) at most.
double least_event_of(const Scheme& scheme) {
    const Parameters& p = scheme.parameters;
    const double log_critical = std::log(std::max(p.delta_c, 1e-150));
    const auto log_gain = [&](double log_z) {
        const double log_time = log_time_bound(log_z, scheme);
        return std::log(scheme.load.load(std::exp(log_time)) + 1e-300) +
               std::log1p(scheme.creep.creep(log_time));
    };
    const auto excess = [&](double log_z) { return log_z / 2 + log_gain(log_z) - log_critical; };
    const double lowest = 2 * (log_critical - log_gain(0)) - 1;
    const double least = excess(0) > 0 ? std::exp(numerics::find_root(excess, lowest, 0)) : 1;
    return p.t_end
               ? std::min(least,
                          std::exp(2 / p.b * scheme.load.least_log_life_used(std::log(*p.t_end))))
               : least;
}

/// The load's corners, without those that are too early to matter.
std::vector<LoadPoint> corners_that_matter(const Scheme& scheme) {
    const double early = std::exp(
        std::min(log_time_bound(std::log(vanishing_share * scheme.least_event), scheme),
                 log_time_bound(std::log(scheme.least_event), scheme) + std::log(vanishing_share)));
    std::vector<LoadPoint> corners = scheme.load.corners();
    corners.erase(corners.begin(), corners.begin() + static_cast<std::ptrdiff_t>(
                                                         scheme.load.located({0, early}).corner));
    corners.front().time = 0;
    return corners;
}

/// Runs share their stationary steps only if they start alike, so the bound is lowered to a power
/// of 100. A large b takes a smaller base, or the unit of time would move too far.
double round_down(double z, double b) {
    const double log_base = std::min(2 * std::numbers::ln10, widest_rounding / b);
    const double power = std::floor(std::log(std::max(z, smallest_event)) / log_base + 1e-3);
    return std::exp(log_base * std::min(-1.0, power));
}

}  // namespace

Scheme::Scheme(const Parameters& run, double accuracy)
    : parameters(run),
      damage(run.b, run.beta),
      load(model::simplified(model::corners_of(run), run.b, path_error_share * accuracy), damage),
      creep(run, life()),
      least_event(round_down(least_event_of(*this), run.b)),
      log_unit(log_time_bound(std::log(least_event), *this) - log_delay_bound),
      single(radau_rule(1)),
      anchors(chebyshev_rule(anchor_nodes)),
      damage_tail(power_rule(tail_nodes, damage.gamma - damage.p * run.beta - 1)),
      zone_tail(power_rule(tail_nodes, -damage.p - 0.5)) {
    if (const auto corners = corners_that_matter(*this); corners.size() < load.corners().size()) {
        load = model::LoadPath(corners, damage);
    }
    set_accuracy(accuracy);
}

void Scheme::set_accuracy(double accuracy) {
    resolution = resolution_for(accuracy, damage);
    log_negligible =
        std::log(negligible_damage_share * accuracy * std::min(damage.gamma, damage.beta));
    radau = radau_rule(resolution.step_nodes);
    gauss = gauss_rule(resolution.gauss_nodes);
    table = gauss_rule(resolution.table_nodes);
    crack_panel = gauss_rule(resolution.gauss_nodes + extra_crack_nodes);
    creep_rules.clear();
    if (creep.creeps()) {
        const Rule fine = gauss_rule(creep_refinement * gauss.size());
        for (const Rule* rule : {&gauss, &crack_panel}) {
            creep_rules.push_back({{*rule, *rule}, {*rule, fine}});
        }
    }
}

double Scheme::model_time(double time) const {
    return std::exp(std::log(time) + log_unit);
}

}  // namespace czsweep::converged

#include "converged/representation/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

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
constexpr double negligible_share = 1e-3;
/// Rounding the start of a run down moves ln of its unit of time by half of this at most.
constexpr double widest_rounding = 120;

/// The stress at a point only rises until the zone comes, so t <= (Z / (1 + Z))^(b/2).
double log_time_bound(double z, double b) {
    return -b / 2 * std::log1p(1 / z);
}

/// The elastic opening is below S, and creep multiplies it by J(t) at most.
double least_event_of(const Parameters& p, const model::CreepLaw& creep) {
    double least = std::clamp(p.delta_c * p.delta_c, 1e-300, 1.0);
    if (creep.creeps()) {
        const auto excess = [&](double log_z) {
            return (log_z - std::log(least)) / 2 +
                   std::log1p(creep.creep(log_time_bound(std::exp(log_z), p.b)));
        };
        const double log_z = std::log(least);
        least = std::exp(
            numerics::find_root(excess, log_z - 2 * std::log1p(creep.creep(0)) - 1, log_z + 1));
    }
    return p.t_end ? std::min(least, std::pow(*p.t_end, 2 / p.b)) : least;
}

/// Runs share their stationary steps only if they start alike, so the bound is lowered to a power
/// of 100. A large b takes a smaller base, or the unit of time would move too far.
double round_down(double z, double b) {
    const double log_base = std::min(2 * std::numbers::ln10, widest_rounding / b);
    return std::exp(log_base * std::min(-1.0, std::floor(std::log(z) / log_base + 1e-3)));
}

}  // namespace

Scheme::Scheme(const Parameters& run, double accuracy)
    : parameters(run),
      damage(run.b, run.beta),
      resolution(resolution_for(accuracy, damage)),
      creep(run),
      log_negligible(
          std::log(negligible_share * resolution.accuracy * std::min(damage.gamma, run.beta))),
      least_event(round_down(least_event_of(run, creep), run.b)),
      log_unit(log_time_bound(least_event, run.b) - log_delay_bound),
      radau(radau_rule(resolution.step_nodes)),
      single(radau_rule(1)),
      gauss(gauss_rule(resolution.gauss_nodes)),
      table(gauss_rule(resolution.table_nodes)),
      anchors(chebyshev_rule(anchor_nodes)),
      crack_panel(gauss_rule(resolution.gauss_nodes + extra_crack_nodes)),
      damage_tail(power_rule(tail_nodes, damage.gamma - damage.p * run.beta - 1)),
      zone_tail(power_rule(tail_nodes, -damage.p - 0.5)) {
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

#include "converged/representation/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "converged/representation/time_range.hpp"
#include "model/tip_exponent.hpp"
#include "numerics/root.hpp"

namespace czsweep::converged {
namespace {

constexpr std::size_t tail_nodes = 3;
constexpr std::size_t anchor_nodes = 4;

/// The stress at a point only rises until the zone comes, so t <= (Z / (1 + Z))^(b/2).
double log_time_bound(double z, double b) {
    return -b / 2 * std::log1p(1 / z);
}

/// The elastic opening is below S, and creep adds less than m min(t, theta) times that.
double least_event_of(const Parameters& p, bool creeps) {
    double least = std::clamp(p.delta_c * p.delta_c, 1e-300, 1.0);
    if (creeps) {
        const auto excess = [&](double log_z) {
            const double time = std::exp(log_time_bound(std::exp(log_z), p.b));
            return (log_z - std::log(least)) / 2 + std::log1p(p.m * std::min(time, p.theta));
        };
        const double log_z = std::log(least);
        least = std::exp(numerics::find_root(excess, log_z - 2 * std::log1p(p.m) - 1, log_z + 1));
    }
    return p.t_end ? std::min(least, std::pow(*p.t_end, 2 / p.b)) : least;
}

/// Runs share their stationary steps only if they start alike, so the bound is lowered to a power
/// of 100. A large b takes a smaller base, or the unit of time would move too far.
double round_down(double z, double b) {
    const double log_base = std::min(2 * std::numbers::ln10, 120 / b);
    return std::exp(log_base * std::min(-1.0, std::floor(std::log(z) / log_base + 1e-3)));
}

}  // namespace

// The sizes are balanced, on random points of the box, so that each source of error stays below
// the accuracy in about nine runs of ten. The error estimate does not rely on that.
Resolution resolution_for(double accuracy) {
    const double digits = -std::log10(accuracy);
    const auto count = [](double nodes) {
        return std::min(max_terms, static_cast<std::size_t>(std::lround(nodes)));
    };
    Resolution r{};
    r.accuracy = accuracy;
    r.step_nodes = count(1.5 + 0.7 * digits);
    r.step_error = std::pow(accuracy, 0.6);
    r.stride = std::min(1.0, std::pow(0.7, digits - 6));
    r.gauss_nodes = count(1.5 + digits);
    r.panel_width = 2.6 * std::min(1.0, std::pow(6 / digits, 1.5));
    r.table_nodes = count(2 + digits);
    r.table_width = 3.5 * std::min(1.0, std::pow(0.8, digits - 6));
    r.tip_depth = 0.02 * accuracy;
    r.first_step = std::pow(accuracy, 0.6);
    r.opening_nodes = static_cast<std::size_t>(4.5 * digits);
    r.anchor_reach = 8 * std::pow(accuracy, 1.0 / anchor_nodes);
    return r;
}

Scheme::Scheme(const Parameters& run, const Resolution& fineness)
    : parameters(run),
      resolution(fineness),
      gamma(run.beta / run.b),
      log_sinc(std::log(std::sin(std::numbers::pi * gamma) / (std::numbers::pi * gamma))),
      p(tip_exponent(run.beta, gamma)),
      creeps(run.material == Material::viscoelastic && run.m > 0),
      core(-2 * std::log(std::max(1.0, run.beta / 2))),
      log_negligible(std::log(1e-3 * fineness.accuracy * std::min(gamma, run.beta))),
      least_event(round_down(least_event_of(run, creeps), run.b)),
      log_unit(log_time_bound(least_event, run.b) - log_delay_bound),
      radau(radau_rule(fineness.step_nodes)),
      single(radau_rule(1)),
      gauss(gauss_rule(fineness.gauss_nodes)),
      table(gauss_rule(fineness.table_nodes)),
      anchors(chebyshev_rule(anchor_nodes)),
      cut(gauss_rule(fineness.gauss_nodes + 4)),
      damage_tail(power_rule(tail_nodes, gamma - p * run.beta - 1)),
      zone_tail(power_rule(tail_nodes, -p - 0.5)) {}

double Scheme::model_time(double time) const {
    return std::exp(std::log(time) + log_unit);
}

}  // namespace czsweep::converged

#include "converged/representation/step_load.hpp"

#include <cmath>

namespace czsweep::converged {
namespace {

bool crosses_corners(const Step& step) {
    return step.starts_stage && step.stage > 0;
}

/// The polynomial for a function of the instant.
Polynomial fit_over_time(const Step& step, const Scheme& scheme, const auto& function) {
    const Rule& nodes = collocation_nodes(step, scheme);
    Polynomial values{};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const double elapsed = time_until(step, step.y(nodes.nodes[node]), scheme);
        values[node] = function(instant_in(step, elapsed, scheme));
    }
    return crosses_corners(step) ? steady_path(function(step.start), values[0]) : nodes.fit(values);
}

}  // namespace

model::PathTime instant_in(const Step& step, double elapsed, const Scheme& scheme) {
    const model::PathTime instant = step.start.later(scheme.model_time(elapsed));
    return crosses_corners(step) ? scheme.load.located(instant) : instant;
}

bool load_may_rise(const Step& step, const Scheme& scheme) {
    return crosses_corners(step) ? std::isfinite(scheme.load.until_corner(step.start))
                                 : scheme.load.growth_rate(step.start) > 0;
}

Polynomial load_basis(const Step& step, std::size_t node, const Scheme& scheme) {
    return crosses_corners(step) ? steady_advance() : collocation_nodes(step, scheme).basis[node];
}

void follow_load(Step& step, const Scheme& scheme) {
    const model::LoadPath& path = scheme.load;
    if (path.is_unit()) {
        return;
    }
    const auto log_load = [&](model::PathTime at) { return std::log(path.load(at)); };
    step.log_load = load_may_rise(step, scheme) ? fit_over_time(step, scheme, log_load)
                                                : Polynomial{log_load(step.start)};
    if (step.starts_stage && step.stage == 0 && path.load(step.start) == 0) {
        // The first step of a ramp has q in proportion to t, and so to dt/dy.
        add_scaled(step.log_load, step.log_rate[1], {-1, 1});
    }
    if (step.near_uniform) {
        step.log_uniform_damage = fit_over_time(
            step, scheme, [&](model::PathTime at) { return path.log_uniform_damage(at); });
    }
}

double added_load(const Step& step) {
    return -std::expm1(evaluate(step.log_load, -1) - evaluate(step.log_load, step.xi(step.top)));
}

}  // namespace czsweep::converged

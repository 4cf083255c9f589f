#include "converged/equations/creep_integral.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "converged/equations/opening_shape.hpp"
#include "kernels/elementwise.hpp"
#include "numerics/slab.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// What the point at the cut went through while the zone's tip passed a profile's points. Times are
/// in units of theta.
struct OpeningHistory {
    OpeningHistory(const Profile& profile, const AcceptedSteps& accepted, const Step& open);

    std::size_t size;
    numerics::Slab slab{9 * size};
    std::span<double> xi = slab.take(size);
    std::span<double> blend = slab.take(size);
    std::span<double> dt = slab.take(size);
    std::span<double> fading = slab.take(size);    ///< exp(-age).
    std::span<double> S = slab.take(size);         ///< The root of the span then.
    std::span<double> distance = slab.take(size);  ///< Behind the zone's tip then.
    std::span<double> rho = slab.take(size);
    std::span<double> shape = slab.take(size);
    std::span<double> shape_by_rho = slab.take(size);

private:
    void fill(const Profile& profile, const Step& step, std::size_t first, std::size_t count,
              const Scheme& scheme) const;
};

/// No run lasts beyond t = 1, so a longer memory is the same, and would only make dt / theta
/// underflow.
double memory_of(const Scheme& scheme) {
    return std::min(scheme.parameters.theta, 1e16);
}

double log_unit_over_theta(const Scheme& scheme) {
    return scheme.log_unit - std::log(memory_of(scheme));
}

OpeningHistory::OpeningHistory(const Profile& profile, const AcceptedSteps& accepted,
                               const Step& open)
    : size(profile.points().size()) {
    for (std::size_t first = 0, end = 0; first < size; first = end) {
        const std::size_t index = profile.step_of(first);
        while (end < size && profile.step_of(end) == index) {
            ++end;
        }
        fill(profile, index == accepted.steps().size() ? open : accepted.steps()[index].step, first,
             end - first, accepted.scheme());
    }
}

/// For the points of one step. The columns hold the arguments of exponentials first.
void OpeningHistory::fill(const Profile& profile, const Step& step, std::size_t first,
                          std::size_t count, const Scheme& scheme) const {
    const ZonePoints& points = profile.points();
    const double log_unit = log_unit_over_theta(scheme);
    // The unit itself can be too small for a double.
    const double root_unit = std::exp(log_unit / 2);
    const auto part = [&](std::span<double> column) { return column.subspan(first, count); };
    for (std::size_t i = first; i < first + count; ++i) {
        xi[i] = step.xi(points.y[i]);
        blend[i] = step.first_log_span - points.y[i];
        dt[i] = evaluate(step.log_rate, xi[i]) + log_unit;
        fading[i] = -points.age[i] * root_unit * root_unit;
    }
    kernels::apply_exp(part(blend));
    kernels::apply_exp(part(dt));
    kernels::apply_exp(part(fading));
    for (std::size_t i = first; i < first + count; ++i) {
        blend[i] = step.stage == 0 ? 1 : 1 / (1 + blend[i]);
        dt[i] *= points.dy[i];
        S[i] = (step.first_log_span + blend[i] * evaluate(step.stretching, xi[i])) / 2;
    }
    kernels::apply_exp(part(S));
    for (std::size_t i = first; i < first + count; ++i) {
        distance[i] = std::max(profile.span() - points.distance[i], 1e-16 * profile.span());
        rho[i] = std::sqrt(distance[i]) / S[i];
    }
    evaluate_shape(step.opening_shape, part(xi), part(rho), scheme, part(shape),
                   part(shape_by_rho));
}

/// The elastic opening at the cut now, by the same shape as in the past.
double present_opening(const Profile& profile, const Step& open, double y, const Scheme& scheme) {
    const double xi = open.xi(y);
    const double S = std::sqrt(open.span(y));
    const double rho = std::sqrt(profile.span()) / S;
    double shape = 0;
    double slope = 0;
    evaluate_shape(open.opening_shape, {&xi, 1}, {&rho, 1}, scheme, {&shape, 1}, {&slope, 1});
    return S * shape;
}

}  // namespace

// The memory can be shorter than the nodes resolve. So the present opening is taken out of the
// integral, and its part has a closed form.
Creep creep_at_cut(const Profile& profile, const AcceptedSteps& accepted, const Step& open,
                   double y) {
    const Scheme& scheme = accepted.scheme();
    const double strength = scheme.parameters.m * memory_of(scheme);
    // The kernels floor an exponential at 1e-304, and that must not add up to any creep.
    if (strength > 1e280) {
        throw RunFailure("m is too large for double precision");
    }
    const double present = present_opening(profile, open, y, scheme);
    const OpeningHistory then(profile, accepted, open);

    Creep creep;
    double covered = std::exp(evaluate(open.log_rate, open.xi(y)) + log_unit_over_theta(scheme)) *
                     profile.tail_length();
    Polynomial covered_by_log_rate{};
    double before_open_step = 0;
    for (std::size_t i = 0; i < then.size; ++i) {
        const double weight = strength * then.dt[i] * then.fading[i];
        const double term = weight * (then.S[i] * then.shape[i] - present);
        const double by_log_rho = then.S[i] * then.rho[i] * then.shape_by_rho[i];
        creep.value += term;
        creep.by_own_span +=
            weight * (by_log_rho * profile.span() / then.distance[i] - present) / 2;
        covered += then.dt[i];
        if (profile.step_of(i) < accepted.steps().size()) {
            before_open_step += term;
            continue;
        }
        // The point's age is the time covered so far, with half of its own share.
        const Polynomial in_xi = powers(then.xi[i]);
        add_scaled(creep.by_stretching,
                   weight * (then.S[i] * then.shape[i] - by_log_rho) / 2 * then.blend[i], in_xi);
        add_scaled(creep.by_log_rate, term * (1 - then.dt[i] / 2), in_xi);
        add_scaled(creep.by_log_rate, -term, covered_by_log_rate);
        add_scaled(covered_by_log_rate, then.dt[i], in_xi);
    }
    const double closed = -strength * present * std::expm1(-covered);
    creep.value += closed;
    creep.by_own_span += closed / 2;
    add_scaled(creep.by_log_rate, strength * present * std::exp(-covered) - before_open_step,
               covered_by_log_rate);
    return creep;
}

void add_stationary_creep(Step& open, std::span<const Profile> profiles,
                          const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const Rule& nodes = collocation_nodes(open, scheme);
    open.opening_shape = fit_opening_shape(profiles, nodes, scheme);
    Polynomial log_openings{};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const Profile& profile = profiles[node];
        const Creep creep = creep_at_cut(profile, accepted, open, open.y(nodes.nodes[node]));
        log_openings[node] = std::log(profile.opening(profile.span()) + creep.value);
    }
    open.log_opening = nodes.fit(log_openings);
}

}  // namespace czsweep::converged

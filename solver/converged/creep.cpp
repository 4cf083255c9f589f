#include "converged/creep.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace czsweep::converged {
namespace {

using std::numbers::pi;

// The opening over S is a function of rho = P / S, with a logarithmic term at the crack's tip
// whose strength is known. The rest is a series in x, where rho = 1 - ((1 - x) / 2)^2.

double rho_at(double x) {
    return 1 - (1 - x) * (1 - x) / 4;
}

struct Shape {
    double value;
    double by_rho;
};

/// (1 - rho) ln(1 - rho), with the infinite slope at 1 rounded off. Interpolation can put rho a
/// little past 1.
Shape edge_term(double rho, const Scheme& scheme) {
    const double rounded = std::abs(1 - rho) + scheme.resolution.accuracy / 10;
    const double logarithm = std::log(rounded);
    return {(1 - rho) * logarithm, -logarithm - std::abs(1 - rho) / rounded};
}

Shape series_at(const Step& step, double xi, double rho) {
    const double root = std::sqrt(1 - rho);
    const double x = 1 - 2 * root;
    double value = 0;
    double by_x = 0;
    // T_n and its derivative, starting from T_-1 = x.
    double before = x;
    double now = 1;
    double slope_before = 1;
    double slope_now = 0;
    for (const Polynomial& term : step.opening_shape) {
        const double coefficient = evaluate(term, xi);
        value += coefficient * now;
        by_x += coefficient * slope_now;
        slope_before = std::exchange(slope_now, 2 * now + 2 * x * slope_now - slope_before);
        before = std::exchange(now, 2 * x * now - before);
    }
    return {value, by_x / root};
}

Shape shape_at(const Step& step, double xi, double rho, const Scheme& scheme) {
    // Between its last nodes the series' error has an infinite slope in rho, so a chord serves.
    const double chord = 64 / std::pow(static_cast<double>(step.opening_shape.size()), 4);
    Shape shape = series_at(step, xi, std::min(rho, 1 - chord));
    if (rho > 1 - chord) {
        const double at_end = series_at(step, xi, 1).value;
        const double by_rho = (at_end - shape.value) / chord;
        shape = {at_end + by_rho * (rho - 1), by_rho};
    }
    const Shape edge = edge_term(rho, scheme);
    const double strength = evaluate(step.opening_edge, xi);
    return {shape.value + strength * edge.value, shape.by_rho + strength * edge.by_rho};
}

}  // namespace

void fit_opening_shape(Step& step, std::span<const Profile> profiles, const Rule& nodes,
                       const Scheme& scheme) {
    const std::size_t degree = scheme.resolution.opening_nodes;
    const auto halved_at_ends = [&](std::size_t i) { return i == 0 || i == degree ? 0.5 : 1.0; };
    step.opening_shape.assign(degree + 1, Polynomial{});
    step.opening_edge = {};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        add_scaled(step.opening_edge, profiles[node].edge_force(), nodes.basis[node]);
    }
    // Chebyshev's extreme points; the last is the zone's tip, where the opening is 0.
    for (std::size_t j = 0; j < degree; ++j) {
        const double x = std::cos(pi * static_cast<double>(j) / static_cast<double>(degree));
        const double rho = rho_at(x);
        Polynomial over_xi{};
        add_scaled(over_xi, -edge_term(rho, scheme).value, step.opening_edge);
        for (std::size_t node = 0; node < nodes.size(); ++node) {
            const double span = profiles[node].span();
            add_scaled(over_xi, profiles[node].opening(span * rho * rho) / std::sqrt(span),
                       nodes.basis[node]);
        }
        const double weight = 2 * halved_at_ends(j) / static_cast<double>(degree);
        double before = x;
        double now = 1;
        for (std::size_t n = 0; n <= degree; ++n) {
            add_scaled(step.opening_shape[n], weight * halved_at_ends(n) * now, over_xi);
            before = std::exchange(now, 2 * x * now - before);
        }
    }
}

// The memory can be shorter than the nodes resolve. So the present opening is taken out of the
// integral, and its part has a closed form. Times are in units of theta.
Creep creep_at_cut(const Profile& profile, const Chronicle& chronicle, const Step& open, double y) {
    const Scheme& scheme = chronicle.scheme();
    const double log_unit = scheme.log_unit - std::log(scheme.parameters.theta);
    const double strength = scheme.parameters.m * scheme.parameters.theta;
    const double span = open.span(y);
    const double present =
        std::sqrt(span) *
        shape_at(open, open.xi(y), std::sqrt(profile.span() / span), scheme).value;

    Creep creep;
    double covered =
        std::exp(evaluate(open.log_rate, open.xi(y)) + log_unit) * profile.tail_length();
    Polynomial covered_by_log_rate{};
    for (const ZonePoint& point : profile.points()) {
        const bool is_own = point.step == chronicle.steps().size();
        const Step& step = is_own ? open : chronicle.steps()[point.step].step;
        const double xi = step.xi(point.y);
        const double dt = point.dy * std::exp(evaluate(step.log_rate, xi) + log_unit);
        const double weight = strength * dt * std::exp(-std::exp(std::log(point.age) + log_unit));
        const double S = std::sqrt(step.span(point.y));
        const double distance = std::max(profile.span() - point.distance, 1e-16 * profile.span());
        const double rho = std::sqrt(distance) / S;
        const Shape shape = shape_at(step, xi, rho, scheme);
        const double term = weight * (S * shape.value - present);
        creep.value += term;
        creep.by_own_span +=
            weight * (S * shape.by_rho * rho * profile.span() / distance - present) / 2;
        // The point's age is the time covered so far, with half of its own share.
        const Polynomial in_xi = is_own ? powers(xi) : Polynomial{};
        add_scaled(creep.by_stretching,
                   weight * S * (shape.value - rho * shape.by_rho) / 2 * step.blend(point.y),
                   in_xi);
        add_scaled(creep.by_log_rate, term * (1 - dt / 2), in_xi);
        add_scaled(creep.by_log_rate, -term, covered_by_log_rate);
        add_scaled(covered_by_log_rate, dt, in_xi);
        covered += dt;
    }
    const double closed = -strength * present * std::expm1(-covered);
    creep.value += closed;
    creep.by_own_span += closed / 2;
    add_scaled(creep.by_log_rate, strength * present * std::exp(-covered), covered_by_log_rate);
    return creep;
}

}  // namespace czsweep::converged

#include "converged/collocation/predictor.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "converged/collocation/collocation.hpp"
#include "converged/representation/time_range.hpp"
#include "numerics/root.hpp"

namespace czsweep::converged {
namespace {

/// A stage's first step reaches back until distance and time have both fallen by e^-25.
constexpr double first_step_depth = 25;

/// Fits the step's table to psi(v, xi).
void fill_table(Step& step, const Rule& nodes, const Scheme& scheme, const auto& psi) {
    StressTable& table = step.ahead;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const double xi = nodes.nodes[node];
        for (std::size_t panel = 0; panel <= table.panels(); ++panel) {
            Polynomial in_x{};
            if (panel == table.panels()) {
                in_x[0] = psi(table.edges.back(), xi);
            } else {
                for (std::size_t i = 0; i < scheme.table.size(); ++i) {
                    add_scaled(in_x, psi(table.v(panel, scheme.table.nodes[i]), xi),
                               scheme.table.basis[i]);
                }
            }
            for (std::size_t k = 0; k < table.terms; ++k) {
                add_scaled(table.coefficients[panel * table.terms + k], nodes.basis[node][k], in_x);
            }
        }
    }
}

Step blank_step(std::size_t stage, double origin, double y, double length) {
    Step step;
    step.stage = stage;
    step.origin = origin;
    step.half = length / 2;
    step.middle = y - step.half;
    step.top = y;
    step.starts_stage = true;
    return step;
}

/// A straight line in y through a value at the step's end.
Polynomial line(const Step& step, double at_top, double slope) {
    return {at_top - slope * step.half, slope * step.half};
}

/// Gives a stage's first step the table for f(distance ahead).
void set_stress(Step& step, const Scheme& scheme, const auto& f) {
    lay_table(step, scheme);
    const double scale = std::exp(evaluate(step.ahead.log_scale, 1));
    fill_table(step, scheme.single, scheme, [&](double v, double /*xi*/) {
        const double distance = scale / std::expm1(-v);
        return std::log(f(distance) * std::sqrt(distance + scale));
    });
}

/// Gives a stage's first step the rate that makes the damage at the tip 1.
void set_rate(Step& step, const AcceptedSteps& accepted, double acceleration) {
    const Scheme& scheme = accepted.scheme();
    const auto excess = [&](double log_rate) {
        step.log_rate = line(step, log_rate, acceleration);
        return std::log(DamageIntegral(accepted, accepted.steps().size(), step, step.top).total());
    };
    // The step takes less time than the run so far, or else than the plate's whole life.
    const double high =
        std::min(highest_guessed_log_rate,
                 accepted.steps().empty() ? 5 - scheme.log_unit : std::log(accepted.time()));
    double low = high;
    for (double drop = 10; excess(low) > 0 && low > lowest_guessed_log_rate; drop *= 2) {
        low = std::max(high - drop, lowest_guessed_log_rate);
    }
    if (low < high && excess(low) < 0) {
        step.log_rate = line(step, numerics::find_root(excess, low, high), acceleration);
    }
}

}  // namespace

Step predict_first_step(const AcceptedSteps& accepted, double y) {
    const Scheme& scheme = accepted.scheme();
    const double acceleration = scheme.parameters.b / 2;
    Step step = blank_step(0, 0, y, first_step_depth / std::min(1.0, acceleration));
    step.stretching = line(step, stationary_log_span(y), 1);
    const double span = std::exp(y);
    // Dugdale's stress, with the tip's singularity put in.
    set_stress(step, scheme, [&](double distance) {
        return std::atan(std::sqrt(span / distance)) / std::sqrt(span) *
               std::pow(1 + span / (8 * distance), scheme.p);
    });
    set_rate(step, accepted, acceleration);
    return step;
}

Step predict_step(const Step& source, double bottom, double top, const Scheme& scheme) {
    Step step = blank_step(source.stage, source.origin, top, top - bottom);
    step.starts_stage = false;
    step.first_log_span = source.first_log_span;
    // DamageIntegral the source's end, follow a secant: its own polynomials would swing wildly
    // there.
    const double end = source.xi(source.top);
    const auto extended = [&](double xi, const auto& value) {
        const double base = std::min(0.5, 1 / source.half);
        const double at = source.xi(step.y(xi));
        return at <= end ? value(at)
                         : value(end) + (at - end) / base * (value(end) - value(end - base));
    };
    const Rule& nodes = scheme.radau;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const auto follow = [&](const Polynomial& polynomial) {
            return extended(nodes.nodes[node], [&](double xi) { return evaluate(polynomial, xi); });
        };
        add_scaled(step.log_rate, follow(source.log_rate), nodes.basis[node]);
        add_scaled(step.stretching, follow(source.stretching), nodes.basis[node]);
    }
    lay_table(step, scheme);
    fill_table(step, nodes, scheme, [&](double v, double xi) {
        return extended(xi, [&](double at) {
            // The same distance over span, in the source's scale.
            const double shift = evaluate(source.ahead.log_scale, at) -
                                 source.log_span(source.y(at)) -
                                 evaluate(step.ahead.log_scale, xi) + step.log_span(step.y(xi));
            const double theirs = -std::log1p(std::exp(shift) * std::expm1(-v));
            // The power law lies a little off the table's end, by about the same in every step.
            const double end_v = source.ahead.edges.back();
            const double inside = std::max(theirs, end_v);
            const double offset = v > step.ahead.edges.back()
                                      ? 0
                                      : source.ahead.psi(end_v - 1e-9, at, scheme.p) -
                                            source.ahead.psi(end_v, at, scheme.p);
            return source.ahead.psi(inside, at, scheme.p) + scheme.p * (inside - theirs) + offset +
                   (theirs - v) / 2;
        });
    });
    return step;
}

Step guess_restart(const AcceptedSteps& accepted, const Profile& remaining, double span,
                   double share, bool jumped) {
    const Scheme& scheme = accepted.scheme();
    const double y = std::log(share * span);
    const Step& first = accepted.steps().front().step;
    const Step& last = accepted.last();
    Step step = blank_step(last.stage + 1, last.tip(last.top), y, first_step_depth);
    step.first_log_span = std::log(span);
    step.stretching = {jumped ? 0.5 : 1};
    if (!jumped) {
        set_stress(step, scheme,
                   [&](double distance) { return last.f_ahead(distance, last.top, scheme.p); });
        step.log_rate = line(step, last.log_end_rate() + y - last.top, 1);
        return step;
    }
    // The load that the zone has lost falls on a new zone at its tip, which looks like the first.
    const double lost = std::max(0.0, 1 - remaining.load());
    const double z = std::exp(y);
    const double shrink = std::exp(first.top - y);
    set_stress(step, scheme, [&](double distance) {
        const double old = remaining.f_ahead(distance + z) * std::pow(1 + z / distance, scheme.p);
        return old +
               lost * first.f_ahead(distance * shrink, first.top, scheme.p) * std::sqrt(shrink);
    });
    set_rate(step, accepted, 1);
    return step;
}

}  // namespace czsweep::converged

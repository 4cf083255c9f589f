#include "converged/collocation/predictor.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "converged/equations/damage_integral.hpp"
#include "converged/representation/step_load.hpp"
#include "converged/representation/time_range.hpp"
#include "numerics/root.hpp"

namespace czsweep::converged {
namespace {

/// The run's first step reaches back until distance and time have both fallen by e^-25.
constexpr double first_step_depth = 25;
/// From this share of the uncracked life on, an error in the damage would count five times or more
/// in the share that is left, and it pays to take the uniform state out. Before it, that would only
/// cost time.
constexpr double near_uniform_life = 0.8;
/// A secant past the end of a step rests on this much of y, and on a quarter of the step at most.
constexpr double secant_base = 1;
/// Just past the last panel, where the table gives its power law.
constexpr double into_tail = 1e-9;
/// The search for a guess of ln(dt/dy) starts with this stride, and ends this close.
constexpr double first_rate_stride = 4;
constexpr double rate_accuracy = 0.05;
/// The step that gives a starting step its slopes is shorter by this much in y.
constexpr double slope_base = 0.2;

/// Fits the step's table to psi_at(xi)(v).
void fill_table(Step& step, const Scheme& scheme, const auto& psi_at) {
    StressTable& table = step.ahead;
    const Rule& nodes = collocation_nodes(step, scheme);
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const auto psi = psi_at(nodes.nodes[node]);
        for (std::size_t panel = 0; panel <= table.panels(); ++panel) {
            Polynomial in_x{};
            if (panel == table.panels()) {
                in_x[0] = psi(table.edges.back() - into_tail);
            } else {
                for (std::size_t i = 0; i < scheme.table.size(); ++i) {
                    const double x = scheme.table.nodes[i];
                    add_scaled(in_x, psi(table.v(panel, x)) / StressTable::factor(panel, x),
                               scheme.table.basis[i]);
                }
            }
            for (std::size_t k = 0; k < table.terms; ++k) {
                add_scaled(table.coefficients[panel * table.terms + k], nodes.basis[node][k], in_x);
            }
        }
    }
}

Step blank_step(std::size_t stage, double origin, double y, double length,
                const AcceptedSteps& accepted) {
    Step step;
    step.start = accepted.now();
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

/// f ahead of a step's tip. The power law lies a little off the end of the panels, by about the
/// same in every step, so it serves only for another table's power law.
double psi_of(const StressTable& table, double v, double xi, double p, bool for_tail) {
    const double end = table.edges.back();
    const double inside = std::max(v, end);
    const double offset = for_tail ? table.psi(end - into_tail, xi, p) - table.psi(end, xi, p) : 0;
    return table.psi(inside, xi, p) + p * (inside - v) + offset;
}

double f_at_end(const Step& step, double distance, double p, bool for_tail) {
    const double scale = step.table_scale(step.top);
    const double v = -std::log1p(scale / distance);
    return std::exp(psi_of(step.ahead, v, step.xi(step.top), p, for_tail)) /
           std::sqrt(distance + scale);
}

/// Gives a starting step the table for f(distance ahead, whether it is for the power law).
void set_stress(Step& step, const Scheme& scheme, const auto& f) {
    lay_table(step, scheme);
    const double scale = step.table_scale(step.top);
    const auto psi = [&](double v) {
        const double distance = scale / std::expm1(-v);
        return std::log(f(distance, v < step.ahead.edges.back()) * std::sqrt(distance + scale));
    };
    fill_table(step, scheme, [&](double /*xi*/) { return psi; });
}

/// Lowers a starting step's rate until the damage at the tip is 1, if it is above that. `adapt` may
/// change the stress to suit each rate.
void lower_rate(Step& step, const AcceptedSteps& accepted,
                const std::function<void()>& adapt = {}) {
    const double acceleration = step.acceleration(step.top);
    const auto set_rate = [&](double log_rate) {
        step.log_rate = line(step, log_rate, acceleration);
        follow_load(step, accepted.scheme());
        if (adapt) {
            adapt();
        }
    };
    const auto excess = [&](double log_rate) {
        set_rate(log_rate);
        return std::log(DamageIntegral(accepted, accepted.steps().size(), step, step.top).total());
    };
    numerics::Bracket bracket{step.log_end_rate(), 0, 0, 0};
    bracket.at_low = excess(bracket.low);
    for (double stride = first_rate_stride;
         bracket.at_low > 0 && bracket.low > lowest_guessed_log_rate; stride *= 2) {
        const double low = std::max(bracket.low - stride, lowest_guessed_log_rate);
        bracket = {low, bracket.low, excess(low), bracket.at_low};
    }
    if (bracket.at_low < 0 && bracket.at_high > 0) {
        const auto root = numerics::root_in(excess, bracket, rate_accuracy);
        set_rate(root.value_or(bracket.low));
    }
}

/// Gives a starting step the stress and the rate that follow when the zone at the end of `source`
/// loses a share of the load. What is left of its stress ahead is `kept(distance)`. What it lost,
/// and any load that is added meanwhile, falls on a new zone at its tip, which looks like the
/// first.
void shed_load(Step& step, const Step& source, double lost, const auto& kept,
               const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const double p = scheme.damage.p;
    const Step& first = accepted.steps().front().step;
    const double shrink = std::exp(first.top - step.top);
    const auto fill = [&](double old_share) {
        set_stress(step, scheme, [&](double distance, bool for_tail) {
            return old_share * f_at_end(source, distance, p, for_tail) * kept(distance) +
                   (1 - old_share * (1 - lost)) * f_at_end(first, distance * shrink, p, for_tail) *
                       std::sqrt(shrink);
        });
    };
    if (source.stage < step.stage && load_may_rise(step, scheme)) {
        lower_rate(step, accepted, [&] { fill(1 - added_load(step)); });
    } else {
        fill(1);
        lower_rate(step, accepted);
    }
}

/// The same, when the crack's tip in that zone moves to `tips`.
void shed_load(Step& step, const Step& source, const Zone& zone, const Tips& tips,
               const AcceptedSteps& accepted) {
    const Profile before(zone, source.tips(source.top), accepted.scheme());
    const Profile after(zone, tips, accepted.scheme());
    shed_load(
        step, source, before.load() - after.load(),
        [&](double distance) { return after.f_ahead(distance) / before.f_ahead(distance); },
        accepted);
}

bool is_near_uniform(const Step& step, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const double duration = step.starts_stage ? 0 : time_until(step, step.top, scheme);
    const model::PathTime end = scheme.load.located(instant_in(step, duration, scheme));
    return scheme.load.life_used(end, near_uniform_life) > near_uniform_life;
}

}  // namespace

Step predict_first_step(const AcceptedSteps& accepted, double y) {
    const Scheme& scheme = accepted.scheme();
    const double b = scheme.damage.b;
    // Z^(b/2) grows like q^b t.
    const double acceleration = b / 2 / (scheme.load.load(0.0) > 0 ? 1 : 1 + b);
    Step step = blank_step(0, 0, y, first_step_depth / std::min(1.0, acceleration), accepted);
    step.stationary = true;
    const double span = std::exp(y);
    // Dugdale's stress, with the tip's singularity put in.
    set_stress(step, scheme, [&](double distance, bool /*for_tail*/) {
        return std::atan(std::sqrt(span / distance)) / std::sqrt(span) *
               std::pow(1 + span / (8 * distance), scheme.damage.p);
    });
    const double latest = scheme.load.latest_log_time(b / 2 * y);
    step.log_rate =
        line(step,
             std::min(highest_guessed_log_rate,
                      latest + std::log(acceleration) + first_rate_stride - scheme.log_unit),
             acceleration);
    lower_rate(step, accepted);
    return step;
}

Step predict_step(const Step& source, double bottom, double top, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    Step step = blank_step(source.stage, source.origin, top, top - bottom, accepted);
    step.starts_stage = false;
    step.stationary = source.stationary;
    // Past the source's end, follow a secant: its own polynomials would swing wildly there.
    const double end = source.xi(source.top);
    const double base = std::min(0.5, secant_base / source.half);
    // Until the zone's tip has crossed a span, the crack's tip follows it steadily in Z, not in y.
    const double span = source.span(source.top);
    const auto crossed = [&](double xi) { return std::log1p(std::exp(source.y(xi)) / span); };
    const double kappa_slope = (evaluate(source.kappa, end) - evaluate(source.kappa, end - base)) /
                               (crossed(end) - crossed(end - base));

    const Rule& nodes = scheme.radau;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const double at = source.xi(step.y(nodes.nodes[node]));
        const double rate = evaluate(source.log_rate, std::min(at, end));
        const double rise = (rate - evaluate(source.log_rate, end - base)) / base;
        add_scaled(step.log_rate, rate + std::max(0.0, at - end) * rise, nodes.basis[node]);
        add_scaled(step.kappa,
                   at <= end
                       ? evaluate(source.kappa, at)
                       : evaluate(source.kappa, end) + kappa_slope * (crossed(at) - crossed(end)),
                   nodes.basis[node]);
    }
    step.near_uniform = is_near_uniform(step, accepted);
    lay_table(step, scheme);
    const auto scale_over_span = [](const Step& of, double xi) {
        return of.table_scale(of.y(xi)) / of.span(of.y(xi));
    };
    fill_table(step, scheme, [&](double xi) {
        const double at = source.xi(step.y(xi));
        const double near = std::min(at, end);
        const double beyond = (at - near) / base;
        // The same distance over span, in the source's scale.
        const double ratio = scale_over_span(source, near) / scale_over_span(step, xi);
        return [&, near, beyond, ratio](double v) {
            const double theirs = -std::log1p(ratio * std::expm1(-v));
            const auto psi = [&](double then) {
                return psi_of(source.ahead, theirs, then, scheme.damage.p,
                              v < step.ahead.edges.back());
            };
            const double here = psi(near);
            return here + (theirs - v) / 2 + (beyond > 0 ? beyond * (here - psi(end - base)) : 0);
        };
    });
    return step;
}

Step predict_starting_step(const Step& source, double distance,
                           const std::optional<Polynomial>& kappa, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const Step& last = accepted.last();
    const double behind = distance / std::expm1(starting_length);
    const double y = std::log(behind + distance);
    Step step =
        blank_step(last.stage + 1, last.tip(last.top) - behind, y, starting_length, accepted);
    step.stationary = !kappa;
    step.kappa = kappa.value_or(Polynomial{});
    step.log_rate = line(step, source.log_end_rate() + y - source.top, 1);
    step.near_uniform = is_near_uniform(step, accepted);
    set_stress(step, scheme, [&](double ahead, bool for_tail) {
        // It is sigma that moves along with the tip, or the uniform state would not stay one.
        return f_at_end(source, ahead, scheme.damage.p, for_tail) /
               std::sqrt(1 + distance / (1 + last.tip(last.top) + ahead));
    });
    follow_load(step, scheme);
    // A zone that just grows by that distance takes up less load than this.
    if (added_load(step) > distance / last.span(last.top)) {
        shed_load(
            step, source, 0, [](double /*distance*/) { return 1; }, accepted);
    }
    return step;
}

Step predict_after_jump(const Zone& zone, const Tips& tips, double distance,
                        const AcceptedSteps& accepted) {
    Step step = predict_starting_step(
        accepted.last(), distance,
        steady_path(tips.kappa(), Tips{tips.crack, tips.span + distance}.kappa()), accepted);
    shed_load(step, accepted.last(), zone, tips, accepted);
    return step;
}

Step predict_after_advance(const Step& solved, const Zone& zone, double first_kappa,
                           double last_kappa, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const double p = scheme.damage.p;
    Step step = solved;
    step.kappa = steady_path(first_kappa, last_kappa);
    if (last_kappa >= evaluate(solved.kappa, 1)) {
        set_stress(step, scheme, [&](double distance, bool for_tail) {
            return f_at_end(solved, distance, p, for_tail);
        });
        return step;
    }
    shed_load(step, solved, zone, step.tips(step.top), accepted);
    return step;
}

Step predict_between(const Step& one, const Step& other, double first_kappa, double last_kappa,
                     const Scheme& scheme) {
    Step step = one;
    step.kappa = steady_path(first_kappa, last_kappa);
    step.log_rate[0] = (one.log_rate[0] + other.log_rate[0]) / 2;
    set_stress(step, scheme, [&](double distance, bool for_tail) {
        return std::sqrt(f_at_end(one, distance, scheme.damage.p, for_tail) *
                         f_at_end(other, distance, scheme.damage.p, for_tail));
    });
    return step;
}

Step predict_shorter(Step step) {
    const double rise = evaluate(step.kappa, 1) - evaluate(step.kappa, -1);
    const double bottom = step.bottom();
    step.middle -= slope_base;
    step.top -= slope_base;
    step.origin += std::exp(bottom) - std::exp(step.bottom());
    step.log_rate[0] -= slope_base;
    add_scaled(step.kappa, rise * std::expm1(-slope_base), steady_advance());
    return step;
}

Step with_slopes(Step step, const Step& shorter) {
    const double per_length = 1 / (step.top - shorter.top);
    const auto through = [&](double here, double there) {
        return line(step, here, (here - there) * per_length);
    };
    step.log_rate = through(step.log_end_rate(), shorter.log_end_rate());
    const double kappa = evaluate(step.kappa, 1);
    const double kappa_rise = (kappa - evaluate(shorter.kappa, 1)) /
                              (1 - evaluate(steady_advance(), step.xi(shorter.top)));
    step.kappa = steady_path(kappa - kappa_rise, kappa);

    StressTable& table = step.ahead;
    std::vector<Polynomial> coefficients(2 * table.coefficients.size());
    for (std::size_t panel = 0; panel < table.coefficients.size(); ++panel) {
        for (std::size_t j = 0; j < max_terms; ++j) {
            const Polynomial over_xi =
                through(table.coefficients[panel][j], shorter.ahead.coefficients[panel][j]);
            coefficients[2 * panel][j] = over_xi[0];
            coefficients[2 * panel + 1][j] = over_xi[1];
        }
    }
    table.terms = 2;
    table.coefficients = std::move(coefficients);
    return step;
}

}  // namespace czsweep::converged

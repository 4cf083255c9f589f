#include "converged/results/tip_history.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace czsweep::converged {
namespace {

constexpr int rows_per_step = 32;
/// The last so many powers of e in a stationary step's time get as many rows again.
constexpr double late_powers = 3;

struct Row {
    double time;
    double crack_tip;
    double cz_length;
    double opening;
    double tip_stress;
    double crack_speed;
    double load;
};

/// c - a from S^2 = c^2 - a^2, with no cancellation.
double zone_length(double a, double span) {
    return span / (a + std::sqrt(a * a + span));
}

/// A stationary crack's tips, without the gap that the meshes leave.
Tips exact_tips(const Step& step, double y) {
    return step.stationary ? Tips{0, step.tip(y)} : step.tips(y);
}

double crack_tip(const Tips& tips) {
    return std::sqrt(std::max(1.0, tips.a_squared()));
}

double crack_speed(const Step& step, double y, const Scheme& scheme) {
    const double advance = step.crack_advance(y) / (2 * crack_tip(step.tips(y)));
    const double log_rate = evaluate(step.log_rate, step.xi(y)) + scheme.log_unit;
    return advance > 0 ? std::exp(std::log(advance) + y - log_rate) : 0;
}

void append(History& history, const Row& row) {
    // Where a tip barely moves, the polynomials' error could take it backwards.
    const auto append_rising = [](std::vector<double>& column, double value) {
        column.push_back(column.empty() ? value : std::max(column.back(), value));
    };
    append_rising(history.time, row.time);
    append_rising(history.crack_tip, row.crack_tip);
    append_rising(history.cz_tip, row.crack_tip + row.cz_length);
    history.cz_length.push_back(row.cz_length);
    history.opening.push_back(row.opening);
    history.tip_stress.push_back(row.tip_stress);
    history.crack_speed.push_back(row.crack_speed);
    history.stress_intensity.push_back(row.load * std::sqrt(std::numbers::pi * row.crack_tip));
}

/// Moves the last row to its exact place, or adds the one that the run ends with.
void close(History& history, Row row, const PassResult& result, const Step& last,
           const Parameters& parameters) {
    const double a = parameters.rupture_length;
    const auto cap = [](std::vector<double>& column, double limit) {
        for (double& value : column) {
            value = std::min(value, limit);
        }
        column.back() = limit;
    };
    if (result.ending == Ending::jump) {
        // The crack passes this length on its way.
        row.cz_length += row.crack_tip - a;
        row.crack_tip = a;
        row.crack_speed = HUGE_VAL;
        append(history, row);
    } else if (result.ending == Ending::limit) {
        // On a long crack the span and f stay the same, and the speed goes like a^(b - 1).
        append(history, {result.rupture_time, a, zone_length(a, last.span(last.top)), row.opening,
                         row.tip_stress * a / row.crack_tip,
                         row.crack_speed * std::pow(a / row.crack_tip, parameters.b - 1),
                         result.rupture_load});
    }
    if (result.ending == Ending::uncracked_life) {
        return;
    }
    if (result.ending == Ending::t_end) {
        cap(history.time, parameters.t_end.value_or(0));
    } else {
        cap(history.time, result.rupture_time);
        cap(history.crack_tip, a);
    }
}

}  // namespace

std::vector<double> row_places(const Step& step, int per_step) {
    std::vector<double> places;
    for (int i = 1; i < per_step && !step.starts_stage; ++i) {
        places.push_back(step.bottom() + step.length() * i / per_step);
    }
    // For a large b nearly all of a stationary step's time passes in its last few rows.
    const double late = late_powers / step.acceleration(step.top);
    if (step.stationary && !step.starts_stage && late > 0 && late < step.length() / 2) {
        std::erase_if(places, [&](double y) { return y > step.top - late; });
        for (int i = per_step - 1; i > 0; --i) {
            places.push_back(step.top - late * i / per_step);
        }
    }
    places.push_back(step.top);
    return places;
}

History tip_history(const AcceptedSteps& accepted, const PassResult& result) {
    const Scheme& scheme = accepted.scheme();
    const double delta_c = scheme.parameters.delta_c;
    History history;
    Row row{0, 1, 0, 0, not_applicable, 0, model::corners_of(scheme.parameters).front().load};
    append(history, row);
    double start = 0;
    const Step* before = nullptr;
    for (const AcceptedStep& finished : accepted.steps()) {
        const Step& step = finished.step;
        if (before != nullptr && step.starts_stage && !step.stationary) {
            history.opening.back() = row.opening = delta_c;
            if (starts_with_jump(step, *before)) {
                // The zone's stress does not change during a jump, and neither does its tip.
                const Tips tips = step.tips(step.bottom());
                append(history, {row.time, crack_tip(tips), tips.zone_length(), delta_c,
                                 row.tip_stress, HUGE_VAL, row.load});
            }
        }
        for (const double y : row_places(step, rows_per_step)) {
            const double xi = step.xi(y);
            const double time =
                y == step.top ? finished.end_time
                              : std::min(finished.end_time, start + time_until(step, y, scheme));
            const Tips tips = exact_tips(step, y);
            row = {scheme.model_time(time),
                   crack_tip(tips),
                   tips.zone_length(),
                   std::min(std::exp(evaluate(step.log_opening, xi)), delta_c),
                   step.tip_stress(y),
                   crack_speed(step, y, scheme),
                   step.load(y)};
            append(history, row);
        }
        start = finished.end_time;
        before = &step;
    }
    close(history, row, result, accepted.last(), scheme.parameters);
    return history;
}

}  // namespace czsweep::converged

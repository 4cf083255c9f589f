#include "converged/collocation/step_error.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

/// The last term but one counts with this weight.
constexpr double earlier_term_weight = 1.0 / 15;
/// A step's error in time reaches the later steps too, so its share of the time counts at least so
/// many times.
constexpr double least_time_weight = 3;
/// Through creep, the times within a step also place the crack. So their error counts more, by this
/// times creep's share of the opening.
constexpr double creep_rate_weight = 5;
/// However little a step matters, the next one has to start from it. So its last terms stay below 1
/// over this, and those of kappa count with at least the second of these weights.
constexpr double least_sharpness = 3;
constexpr double least_kappa_weight = 0.3;
/// Between two nodes the crack may move back by this share of the way that the zone's tip makes,
/// and by so many times the accuracy in kappa at most. That is only error.
constexpr double healing_share = 0.03;
constexpr double healing_accuracies = 10;

/// The size of the last of so many terms, in Chebyshev's basis. A term can vanish by chance, so
/// the one before it has a say too.
double last_term(const Polynomial& polynomial, std::size_t terms) {
    return std::max(std::abs(polynomial[terms - 1]),
                    earlier_term_weight * std::abs(polynomial[terms - 2])) /
           std::exp2(static_cast<double>(terms) - 2);
}

}  // namespace

// A step matters through the time that it takes, and through the part of the zone that it makes.
// Stress varies like time^(-1/b).
Importance importance(const Step& step, const AcceptedSteps& accepted) {
    const double departure = step.departure(step.top);
    if (step.stage == 0) {
        return {1, 1 / departure, 0};
    }
    const Scheme& scheme = accepted.scheme();
    const double b = std::max(1.0, scheme.damage.b);
    const double duration = time_until(step, step.top, scheme);
    const double of_time = std::min(1.0, std::max(least_time_weight, b) * duration /
                                             (accepted.loading_time_scale() + duration) *
                                             scheme.resolution.accuracy / accepted.aim());
    const double least = scheme.resolution.step_error * least_sharpness;
    const double of_zone = std::clamp(std::exp(step.top) / step.span(step.top), least, 1.0);
    const double stress = std::max(of_zone, of_time * std::max(1.0, b / 2));
    return {std::max(of_time, of_zone / b), stress / departure,
            step.stationary ? 0 : std::max(least_kappa_weight, stress)};
}

double step_error(const Step& step, const AcceptedSteps& accepted) {
    if (step.starts_stage) {
        return 0;
    }
    const Scheme& scheme = accepted.scheme();
    const StressTable& table = step.ahead;
    double stress = last_term(step.log_load, table.terms) * step.departure(step.top);
    for (std::size_t panel = 0; panel < table.panels(); ++panel) {
        Polynomial at_middle{};
        for (std::size_t k = 0; k < table.terms; ++k) {
            at_middle[k] = table.coefficients[panel * table.terms + k][0];
        }
        const double fading =
            std::exp(std::min(0.0, table.edges[panel] - scheme.resolution.core) / 2);
        stress = std::max(stress, fading * last_term(at_middle, table.terms));
    }
    const Importance weight = importance(step, accepted);
    const double crack = step.stationary ? last_term(step.log_opening, table.terms)
                                         : weight.kappa * last_term(step.kappa, table.terms);
    const double crept =
        step.stationary
            ? 0
            : -std::expm1(evaluate(step.log_elastic_opening, 1) - evaluate(step.log_opening, 1));
    return std::max({(1 + creep_rate_weight * crept) * weight.rate *
                         last_term(step.log_rate, table.terms),
                     weight.stress * stress, crack}) /
           scheme.resolution.step_error;
}

bool heals(const Step& step, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    double y = step.bottom();
    Tips tips = accepted.last().tips(accepted.last().top);
    for (const double xi : scheme.radau.nodes) {
        const double way = -std::exp(step.y(xi)) * std::expm1(y - step.y(xi));
        tips.span += way;
        y = step.y(xi);
        if (evaluate(step.kappa, xi) - tips.kappa() >
            std::min(healing_share * way / tips.span,
                     healing_accuracies * scheme.resolution.accuracy)) {
            return true;
        }
        tips = step.tips(y);
    }
    return false;
}

// Chebyshev's polynomial of degree n has the slope n^2 there.
double opening_slope_error(const Step& step) {
    const auto degree = static_cast<double>(step.ahead.terms - 1);
    return degree * degree * last_term(step.log_opening, step.ahead.terms) / step.half;
}

}  // namespace czsweep::converged

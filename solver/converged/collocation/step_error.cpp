#include "converged/collocation/step_error.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

/// The size of the last of so many terms, in Chebyshev's basis. A term can vanish by chance, so
/// the one before it has a say too.
double last_term(const Polynomial& polynomial, std::size_t terms) {
    const double last = std::abs(polynomial[terms - 1]);
    const double before = 2 * std::abs(polynomial[terms - 2]);
    return std::max(last, before / 30) / std::exp2(static_cast<double>(terms) - 2);
}

}  // namespace

// A step matters through the time that it takes, and through the part of the zone that it makes.
// Stress varies like time^(-1/b).
Importance importance(const Step& step, const AcceptedSteps& accepted) {
    if (step.stage == 0) {
        return {1, 1};
    }
    const double b = std::max(1.0, accepted.scheme().parameters.b);
    const double duration = time_until(step, step.top, accepted.scheme());
    const double of_time =
        std::min(1.0, std::max(3.0, b) * duration / (accepted.time() + duration));
    const double of_zone = std::min(1.0, std::exp(step.top - step.log_span(step.top)));
    return {std::max(of_time, of_zone / b), std::max(of_zone, of_time * std::max(1.0, b / 2))};
}

double step_error(const Step& step, const AcceptedSteps& accepted) {
    if (step.starts_stage) {
        return 0;
    }
    const Scheme& scheme = accepted.scheme();
    const StressTable& table = step.ahead;
    double stress = step.blend(step.top) * last_term(step.stretching, table.terms);
    if (step.stage == 0) {
        stress = last_term(step.log_opening, table.terms);
    }
    for (std::size_t panel = 0; panel < table.panels(); ++panel) {
        Polynomial at_middle{};
        for (std::size_t k = 0; k < table.terms; ++k) {
            at_middle[k] = table.coefficients[panel * table.terms + k][0];
        }
        const double fading = std::exp(std::min(0.0, table.edges[panel] - scheme.core) / 2);
        stress = std::max(stress, fading * last_term(at_middle, table.terms));
    }
    const Importance weight = importance(step, accepted);
    return std::max(weight.rate * last_term(step.log_rate, table.terms), weight.stress * stress) /
           scheme.resolution.step_error;
}

}  // namespace czsweep::converged

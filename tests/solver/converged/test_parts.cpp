// The converged solver's short cuts, each against the plain way to the same numbers.
#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "converged/collocation/collocation.hpp"
#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "kernels/opening_sums.hpp"
#include "measured.hpp"
#include "numerics/lu.hpp"
#include "runs.hpp"

namespace czsweep::testing {
namespace {

using namespace converged;

std::vector<double> random_numbers(std::size_t size, std::mt19937_64& random) {
    std::vector<double> numbers(size);
    for (double& number : numbers) {
        number = std::ldexp(static_cast<double>(random() >> 11), -52) - 1;
    }
    return numbers;
}

/// Calls `check` with each step of a pass that has several nodes, and panels for it.
void for_each_step(const Parameters& parameters, const auto& check) {
    INFO(describe(parameters));
    AcceptedSteps accepted(parameters, 1e-5);
    AcceptedPanels panels(accepted);
    (void)march_alone(accepted, {}, [&](const Step& step) {
        if (!step.starts_stage) {
            check(panels, step);
        }
    });
}

TEST_CASE("LU factors solve systems of every size, with zeros on the diagonal") {
    std::mt19937_64 random(1);
    for (const std::size_t size : {2, 3, 4, 5, 8, 9, 17, 38, 155}) {
        const std::size_t stride = size + 3;
        std::vector<double> entries = random_numbers(size * stride, random);
        const kernels::Matrix matrix{entries.data(), size, size, stride};
        const std::vector<double> solution = random_numbers(size, random);
        std::vector<double> values(size);
        for (std::size_t i = 0; i < size; ++i) {
            matrix(i, i) = 0;
            for (std::size_t j = 0; j < size; ++j) {
                values[i] += matrix(i, j) * solution[j];
            }
        }
        numerics::solve_lu(matrix, numerics::factor_lu(matrix), values);
        for (std::size_t i = 0; i < size; ++i) {
            REQUIRE(std::abs(values[i] - solution[i]) < 1e-10);
        }
    }
}

TEST_CASE("a sum over poles that span 500 decades equals that of its terms") {
    std::mt19937_64 random(2);
    for (const std::size_t size : {1, 7, 32, 45, 200}) {
        std::vector<double> poles = random_numbers(size, random);
        for (double& pole : poles) {
            pole = std::pow(1e250, pole);
        }
        const std::vector<double> strengths(size, 0.5);
        for (const double x : {poles[0], 3 * poles.back(), 1e300}) {
            double sum = 0;
            for (const double pole : poles) {
                sum += 0.5 * (x / (x + pole));
            }
            CHECK(relative_error(kernels::pole_sum(strengths, poles, x), sum) < 1e-13);
        }
    }
}

TEST_CASE("the vector functions do not turn NaN into a number") {
    for (const auto apply : {kernels::apply_exp, kernels::apply_expm1, kernels::apply_log}) {
        std::vector<double> values = {2, not_applicable, -1};
        apply(values);
        CHECK(std::isfinite(values[0]));
        CHECK(std::isnan(values[1]));
        CHECK(std::isnan(values[2]) == (apply == kernels::apply_log));
    }
}

TEST_CASE("a Chebyshev series is a sum of cosines") {
    const std::vector<Polynomial> series = {{1}, {0, 2}, {}, {}, {}, {0.5, 0, 1}};
    for (const double angle : {0.1, 1.0, 2.9}) {
        const double xi = 0.3;
        const double x = std::cos(angle);
        double value = 0;
        double slope = 0;
        kernels::chebyshev_series(series, {&xi, 1}, {&x, 1}, {&value, 1}, {&slope, 1});
        CHECK(std::abs(value - (1 + 0.6 * x + 0.59 * std::cos(5 * angle))) < 1e-14);
        CHECK(std::abs(slope - (0.6 + 0.59 * 5 * std::sin(5 * angle) / std::sin(angle))) < 1e-12);
    }
}

TEST_CASE("interpolated stresses in the zone are those of each point's own damage") {
    for (const Parameters& parameters : {elastic(4, 3), elastic(20, 2, 0.1)}) {
        for_each_step(parameters, [](AcceptedPanels& panels, const Step& step) {
            const AcceptedSteps& accepted = panels.accepted();
            const Zone zone(accepted, {}, step, step.top, step.span(step.top));
            for (std::size_t i = 0; i < zone.own().size(); ++i) {
                const double y = zone.points().y[i];
                const DamageIntegral integral(accepted, accepted.steps().size(), step, y);
                const double log_stress = zone.log_stresses()[i];
                const double plain =
                    integral.distribution()
                        .log_stress(std::exp(zone.points().log_age[i]), accepted.scheme())
                        .value;
                REQUIRE(std::abs(log_stress - plain) < accepted.scheme().resolution.accuracy);
            }
        });
    }
}

/// How far the correction that Newton's method finds for a small disturbance is from undoing it.
double newton_remainder(AcceptedPanels& panels, Step step) {
    constexpr double nudge = 1e-5;
    Collocation equations(panels, step,
                          step.stationary ? CrackCondition::held : CrackCondition::critical);
    step.creeps &= !step.stationary;
    const std::size_t size = equations.size();
    std::vector<double> before(size);
    std::vector<double> entries(size * size);
    const kernels::Matrix jacobian{entries.data(), size, size};
    equations.residual(step, before);
    std::vector<double> opening_rows(2 * equations.nodes().size() * size);
    equations.jacobian(step, jacobian, {opening_rows.data(), 2 * equations.nodes().size(), size});

    // The last two unknowns of each block are the rate and kappa, which changes in proportion to
    // the tip's way.
    std::vector<double> disturbance(size);
    disturbance[size / equations.nodes().size() - 2] = 1;
    disturbance[size / equations.nodes().size() - 1] =
        !step.stationary ? -std::min(1.0, std::exp(step.bottom()) / step.span(step.top)) : 0;
    disturbance[size - 2] = 0.1;
    std::vector<double> change(size);
    equations.shift(step, disturbance, nudge);
    equations.residual(step, change);
    std::transform(change.begin(), change.end(), before.begin(), change.begin(),
                   [](double now, double then) { return (now - then) / nudge; });
    numerics::solve_lu(jacobian, numerics::factor_lu(jacobian), change);
    std::transform(change.begin(), change.end(), disturbance.begin(), change.begin(),
                   std::minus<>());
    const Collocation::Sizes left = equations.measure(change);
    return std::max({left.table, left.log_rate, left.kappa});
}

TEST_CASE("the Jacobian agrees with differences of the equations, even close to t = 1") {
    for (const Parameters& parameters :
         {creeping(elastic(4, 2)), elastic(0.586, 0.0488, 2.66), elastic(12, 6, 50),
          ramped(creeping(elastic(4, 2)), 0.012), ramped(elastic(12, 6, 50), 10)}) {
        for_each_step(parameters, [](AcceptedPanels& panels, const Step& step) {
            CHECK(newton_remainder(panels, step) < 0.1);
        });
    }
}

TEST_CASE("Newton's method contracts where creep is quick and the relaxed crack nearly unstable") {
    for_each_step(relaxing(4, 0.5, 0.5, 1e-7, 2), [](AcceptedPanels& panels, const Step& step) {
        CHECK(newton_remainder(panels, step) < 0.25);
    });
}

}  // namespace
}  // namespace czsweep::testing

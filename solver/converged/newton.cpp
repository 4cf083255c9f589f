#include "converged/newton.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "converged/step_error.hpp"
#include "supervision.hpp"

namespace czsweep::converged {

std::optional<Collocation> solve_step(Wake& wake, Step& step, const Options& options) {
    const int max_iterations = step.opens_stage ? 80 : 14;
    using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    const Scheme& scheme = wake.chronicle().scheme();
    Importance weight = importance(step, wake.chronicle());
    if (step.stage == 0) {
        // The opening misses the last correction, and the delay time varies like its power b.
        weight.stress = std::max(1.0, scheme.parameters.b);
    }
    std::optional<Collocation> equations(std::in_place, wake, step);
    equations->forbid_healing(step);
    const std::size_t size = equations->size();
    Eigen::VectorXd residual(size);
    Matrix jacobian(size, size);
    Eigen::PartialPivLU<Matrix> factors;
    double last_error = HUGE_VAL;
    double last_reach = HUGE_VAL;
    bool refresh = true;
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
        stop_if_asked(options);
        equations->residual(step, {residual.data(), size});
        if (!residual.allFinite()) {
            return std::nullopt;
        }
        if (refresh || equations->switched()) {
            equations->jacobian(step, {jacobian.data(), size * size});
            factors.compute(jacobian);
        }
        const Eigen::VectorXd change = factors.solve(residual);
        if (!change.allFinite()) {
            return std::nullopt;
        }
        const Collocation::Sizes sizes = equations->measure(step, {change.data(), size});
        const double error =
            std::max({sizes.table / 30 * weight.stress, sizes.log_span * weight.stress,
                      sizes.log_rate * weight.rate}) /
            scheme.resolution.accuracy;
        const double reach = std::max(
            {sizes.table / 0.7, sizes.log_span / 0.3,
             sizes.log_rate / std::max({1.0, scheme.parameters.b / 2, 0.3 / scheme.gamma})});
        equations->shift(step, {change.data(), size}, -1 / std::max(1.0, reach));
        if (error < 1 && residual.cwiseAbs().maxCoeff() < 30 * scheme.resolution.accuracy) {
            return equations;
        }
        // A step that is far too long is rejected anyway, so it needs no more digits.
        if (!step.opens_stage && iteration > 0 && reach < 0.5 &&
            step_error(step, wake.chronicle()) > 4 * largest_step_error) {
            return equations;
        }
        // A shorter step is a better cure than more iterations, where there is that choice.
        if (!step.opens_stage && iteration > 0 && reach > 1 && reach > last_reach) {
            return std::nullopt;
        }
        last_reach = reach;
        refresh = reach > 0.3 || error > 0.2 * last_error;
        last_error = error;
        if (!equations->suits(step)) {
            equations.emplace(wake, step);
        }
    }
    return std::nullopt;
}

}  // namespace czsweep::converged

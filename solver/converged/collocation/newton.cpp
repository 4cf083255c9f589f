#include "converged/collocation/newton.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "converged/collocation/step_error.hpp"
#include "converged/collocation/tip_stress.hpp"
#include "kernels/lanes.hpp"
#include "numerics/lu.hpp"
#include "numerics/slab.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// Infinite if any of them is not finite.
double largest_magnitude(std::span<const double> values) {
    double largest = 0;
    for (const double value : values) {
        largest = std::isnan(value) ? HUGE_VAL : std::max(largest, std::abs(value));
    }
    return largest;
}

SolvedStep finished(Step step, Collocation& equations, const AcceptedSteps& accepted) {
    fit_tip_stress(step, equations, accepted.scheme());
    const double error = step_error(step, accepted);
    return {std::move(step), error, equations.take_profiles(), equations.take_last_zone()};
}

}  // namespace

std::optional<SolvedStep> solve_step(SegmentCache& cache, Step step, const Options& options) {
    const int max_iterations = step.starts_stage ? 80 : 14;
    const Scheme& scheme = cache.accepted().scheme();
    Importance weight = importance(step, cache.accepted());
    if (step.stage == 0) {
        // The opening misses the last correction, and the delay time varies like its power b.
        weight.stress = std::max(1.0, scheme.parameters.b);
    }
    std::optional<Collocation> equations(std::in_place, cache, step);
    equations->forbid_healing(step);
    const std::size_t size = equations->size();
    const std::size_t stride = kernels::padded(size);
    numerics::Slab slab(size * stride + size);
    const kernels::Matrix factors{slab.take(size * stride).data(), size, size, stride};
    const std::span<double> change = slab.take(size);
    std::vector<std::size_t> swaps;
    double last_error = HUGE_VAL;
    double last_reach = HUGE_VAL;
    bool refresh = true;
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
        stop_if_asked(options);
        equations->residual(step, change);
        const double residual = largest_magnitude(change);
        if (std::isinf(residual)) {
            return std::nullopt;
        }
        if (refresh || equations->switched()) {
            equations->jacobian(step, factors);
            swaps = numerics::factor_lu(factors);
        }
        numerics::solve_lu(factors, swaps, change);
        if (std::isinf(largest_magnitude(change))) {
            return std::nullopt;
        }
        const Collocation::Sizes sizes = equations->measure(step, change);
        const double error =
            std::max({sizes.table / 30 * weight.stress, sizes.log_span * weight.stress,
                      sizes.log_rate * weight.rate}) /
            scheme.resolution.accuracy;
        const double reach = std::max(
            {sizes.table / 0.7, sizes.log_span / 0.3,
             sizes.log_rate / std::max({1.0, scheme.parameters.b / 2, 0.3 / scheme.gamma})});
        equations->shift(step, change, -1 / std::max(1.0, reach));
        if (error < 1 && residual < 30 * scheme.resolution.accuracy) {
            return finished(std::move(step), *equations, cache.accepted());
        }
        // A step that is far too long is rejected anyway, so it needs no more digits.
        if (iteration > 0 && reach < 0.5 &&
            step_error(step, cache.accepted()) > 4 * largest_step_error) {
            return finished(std::move(step), *equations, cache.accepted());
        }
        // A shorter step is a better cure than more iterations, where there is that choice.
        if (!step.starts_stage && iteration > 0 && reach > 1 && reach > last_reach) {
            return std::nullopt;
        }
        last_reach = reach;
        refresh = reach > 0.3 || error > 0.2 * last_error;
        last_error = error;
        if (!equations->suits(step)) {
            equations.emplace(cache, step);
        }
    }
    return std::nullopt;
}

}  // namespace czsweep::converged

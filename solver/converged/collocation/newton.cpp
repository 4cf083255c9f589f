#include "converged/collocation/newton.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "converged/collocation/step_error.hpp"
#include "converged/collocation/tip_stress.hpp"
#include "converged/representation/step_load.hpp"
#include "kernels/lanes.hpp"
#include "numerics/lu.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {
namespace {

/// A shorter step is a better cure than more iterations, but a trial for a starting step has no
/// other.
constexpr int most_iterations = 14;
constexpr int most_trial_iterations = 60;

/// If so many iterates pass the bound on ln(dt/dy), there is no solution below it.
constexpr int most_bounded_iterations = 3;

// One iteration changes psi and kappa by so much at most. It changes ln(dt/dy) by what would change
// ln(sigma) by 1/2, or ln(damage) by the third of these.
constexpr double largest_table_change = 0.7;
constexpr double largest_kappa_change = 0.3;
constexpr double largest_damage_change = 0.3;
/// Nor may it add more than this share to the load.
constexpr double largest_load_change = 0.5;

/// The iteration ends once the corrections still to come are below this share of the accuracy. The
/// table may err by so many times more, since its error is largest beside the tip, where it fades.
constexpr double share_of_accuracy = 0.5;
constexpr double table_allowance = 30;

/// The Jacobian is kept while corrections are below this share of the largest, and shrink by this
/// factor or more. A new one costs about as much as two iterations.
constexpr double keep_jacobian_below = 0.3;
constexpr double keep_jacobian_contraction = 0.2;

/// Once corrections are below this share of the largest, a step with a hopeless error is given up.
constexpr double judge_error_below = 0.5;

/// A fresh Jacobian errs by about this share, as it takes a few short cuts.
constexpr double jacobian_error = 0.045;
/// Corrections that no longer shrink are noise, and end the iteration once so many of them would.
constexpr double most_remainder = 10;
/// However little a step matters, its ln(dt/dy) is found to within this.
constexpr double largest_rate_error = 0.03;
/// The residual may be so many times the accuracy.
constexpr double residual_allowance = 15;

/// Infinite if any of them is not finite.
double largest_magnitude(std::span<const double> values) {
    double largest = 0;
    for (const double value : values) {
        largest = std::isnan(value) ? HUGE_VAL : std::max(largest, std::abs(value));
    }
    return largest;
}

SolvedStep finished(Step step, const Polynomial& rate_before, Collocation& equations,
                    const AcceptedSteps& accepted) {
    Polynomial rate_change = step.log_rate;
    add_scaled(rate_change, -1, rate_before);
    fit_tip_stress(step, equations, accepted.scheme());
    const double error = step_error(step, accepted);
    return {std::move(step), error, equations.take_profiles(), equations.take_last_zone(),
            rate_change};
}

/// The openings are no unknowns, so they would miss the last correction.
void correct_openings(Step& step, const Rule& nodes, const kernels::Matrix& rows,
                      std::span<const double> change) {
    const auto fall = [&](std::size_t row) {
        return std::inner_product(change.begin(), change.end(), rows.row(row).begin(), 0.0);
    };
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        add_scaled(step.log_elastic_opening, -fall(node), nodes.basis[node]);
        add_scaled(step.log_opening, -fall(nodes.size() + node), nodes.basis[node]);
    }
}

/// A correction, over the largest that one iteration may make.
double relative_size(const Collocation::Sizes& sizes, const Step& step,
                     const model::DamageLaw& law) {
    return std::max(
        {sizes.table / largest_table_change, sizes.kappa / largest_kappa_change,
         sizes.log_rate / std::log1p(largest_load_change / std::abs(added_load(step))),
         sizes.log_rate / std::max({1.0, law.b / 2, largest_damage_change / law.gamma})});
}

/// A correction, over the one at which the iteration ends.
double relative_error(const Collocation::Sizes& sizes, const Step& step,
                      const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    Importance weight = importance(step, accepted);
    if (step.stationary) {
        // The delay time varies like the power b of the opening.
        weight.stress *= std::max(1.0, scheme.damage.b);
    }
    return std::max({sizes.table / table_allowance * weight.stress, sizes.kappa * weight.kappa,
                     sizes.log_rate * weight.rate}) /
           scheme.resolution.accuracy / share_of_accuracy;
}

std::optional<SolvedStep> iterate(AcceptedPanels& panels, Step step, CrackCondition condition,
                                  WorkLimit& work, double highest_log_rate) {
    const AcceptedSteps& accepted = panels.accepted();
    const Scheme& scheme = accepted.scheme();
    const bool persists = step.starts_stage && condition != CrackCondition::critical;
    follow_load(step, scheme);
    step.creeps = !step.stationary && creep_matters(accepted, step);
    std::optional<Collocation> equations(std::in_place, panels, step, condition);
    const std::size_t size = equations->size();
    const std::size_t nodes = equations->nodes().size();
    const std::size_t stride = kernels::padded(size);
    numerics::Slab slab(size * stride + size + 2 * nodes * size);
    const kernels::Matrix factors{slab.take(size * stride).data(), size, size, stride};
    const std::span<double> change = slab.take(size);
    const kernels::Matrix opening_rows{slab.take(2 * nodes * size).data(), 2 * nodes, size};
    std::vector<std::size_t> swaps;
    double last_error = HUGE_VAL;
    double last_size = HUGE_VAL;
    bool refresh = true;
    int bounded = 0;
    for (int iteration = 0; iteration < (persists ? most_trial_iterations : most_iterations);
         ++iteration) {
        // Stationary steps may come from another run, and a result must not depend on that.
        work.spend(step.stationary ? 0 : equations->work());
        work.count_iteration();
        equations->residual(step, change);
        const double residual = largest_magnitude(change);
        if (std::isinf(residual)) {
            return std::nullopt;
        }
        if (refresh) {
            equations->jacobian(step, factors, opening_rows);
            swaps = numerics::factor_lu(factors);
        }
        numerics::solve_lu(factors, swaps, change);
        if (std::isinf(largest_magnitude(change))) {
            return std::nullopt;
        }
        const Collocation::Sizes sizes = equations->measure(change);
        const double error = relative_error(sizes, step, accepted);
        const double correction = relative_size(sizes, step, scheme.damage);
        const Polynomial rate_before = step.log_rate;
        equations->shift(step, change, -1 / std::max(1.0, correction));
        if (step.log_end_rate() > highest_log_rate) {
            step.log_rate[0] -= step.log_end_rate() - highest_log_rate;
            follow_load(step, scheme);
            if (++bounded > most_bounded_iterations) {
                return std::nullopt;
            }
        }
        // What the corrections still to come add up to, as a share of this one.
        const double contraction =
            refresh ? jacobian_error + correction + (step.starts_stage ? sizes.log_rate / 2 : 0)
                    : jacobian_error + error / last_error;
        const double remainder = contraction < 1 ? contraction / (1 - contraction) : HUGE_VAL;
        const double left = std::max({error, sizes.log_rate / largest_rate_error,
                                      residual / (residual_allowance * scheme.resolution.accuracy *
                                                  step.departure(step.top))});
        if (left * std::min(remainder, most_remainder) < 1) {
            correct_openings(step, equations->nodes(), opening_rows, change);
            return finished(std::move(step), rate_before, *equations, accepted);
        }
        if (iteration > 0 && correction < judge_error_below &&
            step_error(step, accepted) > hopeless_step_error) {
            return finished(std::move(step), rate_before, *equations, accepted);
        }
        if (!persists && iteration > 0 && correction > 1 && correction > last_size) {
            return std::nullopt;
        }
        last_size = correction;
        refresh = step.starts_stage || correction > keep_jacobian_below ||
                  error > keep_jacobian_contraction * last_error;
        last_error = error;
        if (!equations->suits(step)) {
            equations.emplace(panels, step, condition);
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<SolvedStep> solve_step(AcceptedPanels& panels, Step step, CrackCondition condition,
                                     WorkLimit& work, double highest_log_rate) {
    try {
        return iterate(panels, std::move(step), condition, work, highest_log_rate);
    } catch (const DegenerateMesh&) {
        return std::nullopt;
    }
}

}  // namespace czsweep::converged

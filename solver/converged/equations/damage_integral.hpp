/// The damage that a point gathers ahead of the zone.
#pragma once

#include <cstddef>
#include <span>

#include "converged/equations/damage_distribution.hpp"
#include "converged/representation/accepted_steps.hpp"
#include "converged/representation/step_quadrature.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// gamma int sigma^beta r^(gamma - 1) dr over the time r before the point at y in the step `own`
/// joins the zone. The nodes are fixed on construction, and can be weighed again as Newton's method
/// changes that step.
class DamageIntegral {
public:
    /// `own` follows the first `count` accepted steps.
    DamageIntegral(const AcceptedSteps& accepted, std::size_t count, const Step& own, double y);

    void weigh(const Step& own, const Scheme& scheme);

    /// Its nodes in `own` come first.
    [[nodiscard]] const DamageDistribution& distribution() const { return distribution_; }
    /// 1 for the exact solution.
    [[nodiscard]] double total() const { return distribution_.total; }

    [[nodiscard]] const StepQuadrature& own_nodes() const { return own_; }
    /// Their places on the stress table.
    [[nodiscard]] std::span<const double> own_v() const { return v_; }
    /// Their weights, with the uniform state's part left in.
    [[nodiscard]] std::span<const double> own_full_weights() const {
        return own_full_weights_.empty() ? weights_.first(own_.size()) : own_full_weights_;
    }

private:
    [[nodiscard]] bool matters(const AcceptedStep& finished, const StepOffset& offset,
                               double log_load, const Scheme& scheme) const;
    /// Sets the arrays that do not depend on r from `first` on, for these nodes of a step.
    void read_table(const Step& step, const kernels::TableNodes& nodes, std::size_t first,
                    const Scheme& scheme);
    void add_up(const Step& own, const Scheme& scheme);
    void subtract_lower_loads(const Step& own, const Scheme& scheme);

    double log_x_;
    double log_factor_;  ///< The part of ln(weight) that all nodes share.
    double start_time_;  ///< Of `own`.
    StepQuadrature own_;
    numerics::Slab slab_;
    std::span<double> v_;
    std::span<double> log_sums_;     ///< ln(D + L) at the own nodes.
    std::span<double> older_ages_;   ///< At the start of `own`.
    std::span<double> log_weights_;  ///< But for the power of r.
    std::span<double> ages_;
    std::span<double> weights_;
    // These two are empty unless the step is near the uniform state.
    std::span<double> departures_;  ///< (sigma / q)^-beta - 1.
    std::span<double> own_full_weights_;
    // And these two, unless the load has changed too.
    std::span<double> log_durations_;  ///< ln dt.
    std::span<double> log_loads_;
    DamageDistribution distribution_;
};

}  // namespace czsweep::converged

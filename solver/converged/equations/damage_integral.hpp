/// The damage that a point gathers ahead of the zone, and the stress that this fixes in the zone.
#pragma once

#include <cstddef>
#include <span>

#include "converged/representation/accepted_steps.hpp"
#include "converged/representation/step_quadrature.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// Abel's equation gives sigma^beta = sinc(pi gamma) age^-gamma * mean in the zone, a time `age`
/// after joining. The mean is that of age / (age + r) over the damage.
[[nodiscard]] inline double abel_log_stress(double log_mean, double log_age, const Scheme& scheme) {
    return (scheme.log_sinc + log_mean) / scheme.parameters.beta -
           (log_age + scheme.log_unit) / scheme.parameters.b;
}

/// The damage integral of the point at y in the step `own`, gamma * int sigma^beta r^(gamma - 1) dr
/// over the time r before it joins the zone, as weights at quadrature nodes. The nodes are fixed on
/// construction, and can be weighed again as Newton's method changes that step.
class DamageIntegral {
public:
    /// `own` follows the first `count` finished steps.
    DamageIntegral(const AcceptedSteps& accepted, std::size_t count, const Step& own, double y);

    void weigh(const Step& own, const Scheme& scheme);

    /// r at the nodes. Those in `own` come first.
    [[nodiscard]] std::span<const double> ages() const { return ages_; }
    [[nodiscard]] std::span<const double> weights() const { return weights_; }
    /// 1 for the exact solution.
    [[nodiscard]] double total() const { return total_; }
    /// ln sigma in the zone, a time `age` after joining.
    [[nodiscard]] double log_stress(double age, const Scheme& scheme) const;

    [[nodiscard]] const StepQuadrature& own_nodes() const { return own_; }
    /// Their places on the stress table.
    [[nodiscard]] std::span<const double> own_v() const { return v_; }

private:
    [[nodiscard]] bool matters(const AcceptedStep& finished, const StepOffset& offset,
                               const Scheme& scheme) const;
    [[nodiscard]] kernels::TableForm log_weight_in(const Step& step, const Scheme& scheme) const;
    void add_up(const Step& own, const Scheme& scheme);

    double log_factor_;  ///< The part of ln(weight) that all nodes share.
    StepQuadrature own_;
    numerics::Slab slab_;
    std::span<double> v_;
    std::span<double> log_sums_;     ///< ln(D + L) at the own nodes.
    std::span<double> older_ages_;   ///< At the start of `own`.
    std::span<double> log_weights_;  ///< But for the power of r.
    std::span<double> ages_;
    std::span<double> weights_;
    double total_ = 0;
};

}  // namespace czsweep::converged

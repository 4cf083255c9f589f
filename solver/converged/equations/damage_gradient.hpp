/// How a point's damage and stress depend on the unknowns of its step.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/equations/damage_integral.hpp"

namespace czsweep::converged {

/// A row of derivatives with respect to a step's unknowns.
struct Gradient {
    Polynomial log_rate{};
    std::vector<Polynomial> table;  ///< Laid out like the table's coefficients.
    double log_age = 0;             ///< With respect to ln of the time since joining.
};

/// Differentiates the damage integrals of one step. Work is saved when calls for one follow each
/// other. A result holds until the next call.
class DamageGradient {
public:
    /// `load_by_rate` has the derivatives of each term of the step's `log_load` by its `log_rate`,
    /// and is empty if there are none.
    DamageGradient(const Step& own, std::span<const Polynomial> load_by_rate, const Scheme& scheme)
        : own_(&own), load_by_rate_(load_by_rate), scheme_(&scheme) {}

    /// Of ln(total).
    [[nodiscard]] Gradient& of_total(const DamageIntegral& integral);
    /// Of `log_stress(age)`.
    [[nodiscard]] Gradient& of_stress(const DamageIntegral& integral, double age);

private:
    void turn_to(const DamageIntegral& integral);
    void differentiate(const DamageIntegral& integral, const kernels::PoleMix& mix);

    /// Consecutive nodes on one panel of the stress table.
    struct Run {
        std::size_t panel;
        std::size_t first;
        std::size_t size;
    };

    const Step* own_;
    std::span<const Polynomial> load_by_rate_;
    const Scheme* scheme_;
    const DamageIntegral* integral_ = nullptr;
    std::vector<Run> runs_;
    std::vector<Polynomial> xi_powers_;
    std::vector<Polynomial> x_powers_;  ///< Times beta.
    std::vector<Polynomial> age_gradients_;
    std::vector<double> by_log_weight_;
    std::vector<double> by_log_full_weight_;
    std::vector<double> by_age_;
    Gradient gradient_;
};

}  // namespace czsweep::converged

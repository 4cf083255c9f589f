/// The damage that a point gathers ahead of the zone, and the stress that this fixes in the zone.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/chronicle.hpp"
#include "kernels/collocation_sums.hpp"

namespace czsweep::converged {

/// The damage integral, gamma * int sigma^beta r^(gamma - 1) dr over the time r before the point
/// joins the zone, as weights at quadrature nodes.
struct Damage {
    std::vector<double> ages;  ///< r.
    std::vector<double> weights;
    double total = 0;  ///< 1 for the exact solution.

    /// ln sigma in the zone, a time `age` after joining.
    [[nodiscard]] double log_stress(double age, const Scheme& scheme) const;
    /// Its derivative by ln(age).
    [[nodiscard]] double stress_slope(double age, const Scheme& scheme) const;
};

/// A row of derivatives with respect to a step's unknowns.
struct Gradient {
    Polynomial log_rate{};
    std::vector<Polynomial> table;  ///< Laid out like the table's coefficients.
    double log_age = 0;             ///< With respect to ln of the time since joining.
    std::vector<double> scratch;
};

/// The past of the point at y in the step `own`. The nodes are fixed on construction; the part
/// of the past that lies in `own` can be weighed again as Newton's method changes that step.
class Past {
public:
    /// `own` follows the first `count` finished steps.
    Past(const Chronicle& chronicle, std::size_t count, const Step& own, double y);

    void weigh(const Step& own, const Scheme& scheme);
    [[nodiscard]] const Damage& damage() const { return damage_; }

    /// Of ln(total).
    void total_gradient(const Step& own, const Scheme& scheme, Gradient& gradient) const;
    /// Of `log_stress(age)`.
    void stress_gradient(const Step& own, const Scheme& scheme, double age,
                         Gradient& gradient) const;

private:
    void lay_own_nodes(const Step& own, const Scheme& scheme);
    void add_passage(const Passage& passage, const StressTable& table, const Sighting& sighting,
                     const Scheme& scheme);
    [[nodiscard]] bool matters(const FinishedStep& finished, const Sighting& sighting,
                               const Scheme& scheme) const;
    void weigh_own(const Step& own, const Scheme& scheme);
    void total_up(const Scheme& scheme);
    void differentiate(const Step& own, const Scheme& scheme, const kernels::PoleMix& mix,
                       Gradient& gradient) const;

    /// Consecutive nodes on one panel of the stress table.
    struct Run {
        std::size_t panel;
        std::size_t first;
        std::size_t size;
    };

    double y_;
    double log_factor_;  ///< The part of ln(weight) that all nodes share.

    // The nodes in `own` come first.
    std::vector<double> u_;  ///< Those nodes, between 0 and the step's start.
    std::vector<double> xi_;
    std::vector<double> x_;  ///< On the table's panel.
    std::vector<Run> runs_;
    std::vector<double> known_;  ///< The part of ln(weight) that holds no unknown.

    std::vector<double> older_ages_;  ///< At the start of `own`.
    double own_time_ = 0;             ///< From the start of `own` to joining.
    std::vector<double> log_weights_;
    Damage damage_;
};

}  // namespace czsweep::converged

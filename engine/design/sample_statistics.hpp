/// Quantiles and probabilities from samples, of which some may have no value.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "czsweep/solver.hpp"

namespace czsweep::design {

/// What is known of one sample: its value, a bound that it lies above, or nothing.
struct Observation {
    double least = -HUGE_VAL;
    double most = HUGE_VAL;

    [[nodiscard]] bool is_exact() const { return least == most; }
};

/// `value` is NaN where the samples do not determine it.
struct Estimate {
    double value = not_applicable;
    double low = not_applicable;
    double high = not_applicable;
};

/// The fewest samples of which one is expected beyond the quantile: 100 for 0.01 or 0.99.
[[nodiscard]] std::size_t samples_needed(double probability);

class SampleQuantiles {
public:
    explicit SampleQuantiles(std::span<const Observation> samples);

    /// Hazen's quantile, which takes the i-th of n sorted values for that of (i - 1/2) / n, as
    /// suits stratified points. The value leaves out the samples of which nothing is known. The
    /// bounds hold wherever those lie. All is NaN without the `samples_needed`.
    [[nodiscard]] Estimate at(double probability) const;

private:
    std::vector<double> least_;  ///< Each is sorted.
    std::vector<double> most_;
    std::size_t unknown_ = 0;
};

inline constexpr double confidence = 0.95;

/// The share of the samples that are at most `limit`, among those for which that is known. The
/// interval is Clopper and Pearson's, with the others counted against each end.
[[nodiscard]] Estimate probability_up_to(double limit, std::span<const Observation> samples);

}  // namespace czsweep::design

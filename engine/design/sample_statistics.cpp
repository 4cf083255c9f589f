#include "design/sample_statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>

namespace czsweep::design {
namespace {

double hazen_quantile(std::span<const double> sorted, double probability) {
    const auto count = static_cast<double>(sorted.size());
    const double position = std::clamp(count * probability - 0.5, 0.0, count - 1);
    const double below = sorted[static_cast<std::size_t>(std::floor(position))];
    const double above = sorted[static_cast<std::size_t>(std::ceil(position))];
    if (std::isinf(below) || std::isinf(above)) {
        return std::isinf(below) ? below : above;
    }
    return std::lerp(below, above, position - std::floor(position));
}

}  // namespace

std::size_t samples_needed(double probability) {
    return static_cast<std::size_t>(std::round(1 / std::min(probability, 1 - probability)));
}

SampleQuantiles::SampleQuantiles(std::span<const Observation> samples) {
    for (const Observation& sample : samples) {
        least_.push_back(sample.least);
        most_.push_back(sample.most);
        unknown_ += sample.least == -HUGE_VAL ? 1 : 0;
    }
    std::sort(least_.begin(), least_.end());
    std::sort(most_.begin(), most_.end());
}

Estimate SampleQuantiles::at(double probability) const {
    if (least_.size() < samples_needed(probability)) {
        return {};
    }
    Estimate estimate{.low = hazen_quantile(least_, probability),
                      .high = hazen_quantile(most_, probability)};
    if (estimate.low == estimate.high) {
        estimate.value = std::isinf(estimate.low) && unknown_ > 0 ? not_applicable : estimate.low;
    } else if (std::isfinite(estimate.low) && std::isfinite(estimate.high)) {
        // The unknown samples sort first by their least, and last by their most.
        const std::size_t known = least_.size() - unknown_;
        const double value = hazen_quantile(std::span(least_).last(known), probability);
        if (value == hazen_quantile(std::span(most_).first(known), probability)) {
            estimate.value = value;
        }
    }
    return estimate;
}

Estimate probability_up_to(double limit, std::span<const Observation> samples) {
    using Binomial = boost::math::binomial;
    double below = 0;
    double open = 0;
    for (const Observation& sample : samples) {
        below += sample.most <= limit ? 1 : 0;
        open += sample.most > limit && sample.least < limit ? 1 : 0;
    }
    const auto count = static_cast<double>(samples.size());
    constexpr double tail = (1 - confidence) / 2;
    return {open < count ? below / (count - open) : not_applicable,
            Binomial::find_lower_bound_on_p(count, below, tail),
            Binomial::find_upper_bound_on_p(count, below + open, tail)};
}

}  // namespace czsweep::design

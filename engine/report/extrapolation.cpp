#include "report/extrapolation.hpp"

#include <fmt/format.h>

#include <cmath>

namespace czsweep {
namespace {

/// Allows for steps that were typed with four digits or more.
constexpr double ratio_tolerance = 1e-3;

/// Changes below this share of a value are rounding, or the tolerance of the scheme's searches.
constexpr double noise = 1e-11;

/// Below this order, h^order cannot be told from ln h over any range of steps that can be run.
constexpr double least_order = 0.05;

/// Orders from successive triples that differ by more than this share have not settled.
constexpr double order_drift = 0.25;

/// Changes that shrink more slowly than this put the limit over three of them away, which is too
/// far to go on an order that has not settled.
constexpr double slow_shrink = 0.75;

/// Three successive steps.
struct Triple {
    double step_ratio;
    bool geometric;
    double change;  ///< From the second value to the third.
    double shrink;  ///< That change over the one before.

    Triple(std::span<const double> h, std::span<const double> y, std::size_t last)
        : step_ratio(h[last - 1] / h[last]),
          geometric(std::abs(h[last - 2] / h[last - 1] / step_ratio - 1) <= ratio_tolerance),
          change(y[last] - y[last - 1]),
          shrink(change / (y[last - 1] - y[last - 2])) {}

    [[nodiscard]] double order() const { return -std::log(shrink) / std::log(step_ratio); }
};

std::string objection(const Triple& finest) {
    if (!finest.geometric) {
        return "the three finest steps are not geometric; use steps such as h, h/2 and h/4";
    }
    if (!(std::abs(finest.shrink) < 1)) {
        return "does not converge at these steps: the changes do not shrink with h";
    }
    if (finest.shrink < 0) {
        return "does not converge steadily: the changes alternate in sign";
    }
    if (finest.order() < least_order) {
        return fmt::format("does not converge, or too slowly to tell: the order is below {}",
                           least_order);
    }
    return {};
}

}  // namespace

Extrapolation extrapolate(std::span<const double> steps, std::span<const double> values) {
    Extrapolation result{.orders = std::vector(steps.size(), not_applicable), .note = {}};
    if (steps.size() < 3) {
        result.note =
            fmt::format("too short: a limit needs values at three steps, not {}", steps.size());
        return result;
    }
    const std::size_t last = steps.size() - 1;
    const Triple finest(steps, values, last);
    if (std::abs(finest.change) <= noise * std::abs(values[last])) {
        result.limit = values[last];
        result.note = "the finest steps give the same value, so there is no order";
        return result;
    }
    if (result.note = objection(finest); !result.note.empty()) {
        return result;
    }
    if (last > 2) {
        const Triple coarser(steps, values, last - 1);
        if (!coarser.geometric) {
            result.note = "the coarser steps are not geometric; the limit is from the three finest";
        } else if (!(std::abs(coarser.order() / finest.order() - 1) <= order_drift)) {
            if (finest.shrink > slow_shrink) {
                result.note = "does not converge at these steps: the order is low and not settled";
                return result;
            }
            result.note = "the order has not settled, so the limit is rough; add finer steps";
        }
    }
    // Aitken's formula as the sum of the changes to come, which cancels less than its usual form.
    result.limit = values[last] + finest.change * finest.shrink / (1 - finest.shrink);
    for (std::size_t i = 1; i <= last; ++i) {
        const double fall = std::abs((values[i - 1] - result.limit) / (values[i] - result.limit));
        result.orders[i] = std::log(fall) / std::log(steps[i - 1] / steps[i]);
    }
    return result;
}

}  // namespace czsweep

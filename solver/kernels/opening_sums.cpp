#include "kernels/opening_sums.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/opening_sums.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

double divided_differences_here(const Sampled& function, std::span<const double> weights, double x,
                                double value) {
    const Tag d;
    V sum = hn::Zero(d);
    for (std::size_t i = 0; i < weights.size(); i += hn::Lanes(d)) {
        const V apart = hn::Sub(load(function.x, i, x), hn::Set(d, x));
        const V rise = hn::Sub(hn::Set(d, value), load(function.values, i, 0));
        const auto coincide = hn::Le(hn::Abs(apart), hn::Set(d, 1e-10 * std::abs(x)));
        const V term = hn::IfThenElse(coincide, load(function.falls, i, 0), hn::Div(rise, apart));
        sum = hn::MulAdd(load(weights, i, 0), term, sum);
    }
    return total(sum);
}

// Clenshaw's recurrence, and its derivative.
void chebyshev_series_here(std::span<const Terms> series, std::span<const double> xi,
                           std::span<const double> x, std::span<double> values,
                           std::span<double> slopes) {
    const Tag d;
    for (std::size_t i = 0; i < x.size(); i += hn::Lanes(d)) {
        const V at_xi = load(xi, i, 0);
        const V at_x = load(x, i, 0);
        V sum = hn::Zero(d);
        V sum_before = sum;
        V slope = sum;
        V slope_before = sum;
        for (std::size_t n = series.size(); n-- > 0;) {
            const V two = hn::Set(d, n > 0 ? 2 : 1);
            const V next_slope = hn::MulSub(two, hn::MulAdd(at_x, slope, sum), slope_before);
            const V next =
                hn::MulAdd(hn::Mul(two, at_x), sum, hn::Sub(horner(series[n], at_xi), sum_before));
            slope_before = slope;
            slope = next_slope;
            sum_before = sum;
            sum = next;
        }
        store(sum, values, i);
        store(slope, slopes, i);
    }
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(divided_differences_here);
HWY_EXPORT(chebyshev_series_here);

double divided_differences(const Sampled& function, std::span<const double> weights, double x,
                           double value) {
    return HWY_DYNAMIC_DISPATCH(divided_differences_here)(function, weights, x, value);
}

void chebyshev_series(std::span<const Terms> series, std::span<const double> xi,
                      std::span<const double> x, std::span<double> values,
                      std::span<double> slopes) {
    HWY_DYNAMIC_DISPATCH(chebyshev_series_here)(series, xi, x, values, slopes);
}

}  // namespace czsweep::kernels
#endif

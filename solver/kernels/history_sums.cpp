#include "kernels/history_sums.hpp"

#include "kernels/lanes.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/history_sums.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lanes>;
using V = hn::Vec<Tag>;

HWY_INLINE V power(V base, double exponent) {
    constexpr double largest_logarithm = 667.75;  // ln 1e290
    const Tag d;
    const V logarithm = hn::Mul(hn::Log(d, base), hn::Set(d, exponent));
    return hn::Exp(d, hn::Min(logarithm, hn::Set(d, largest_logarithm)));
}

void raise_here(std::span<double> values, double exponent) {
    const Tag d;
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
        const V value = hn::LoadU(d, &values[i]);
        const auto vanishes = hn::Le(value, hn::Zero(d));
        const V raised = power(hn::IfThenElse(vanishes, hn::Set(d, 1), value), exponent);
        hn::StoreU(hn::IfThenZeroElse(vanishes, raised), d, &values[i]);
    }
}

double weigh_by_age_here(std::span<double> weights, std::span<const double> ages, double exponent) {
    const Tag d;
    V total = hn::Zero(d);
    for (std::size_t i = 0; i < weights.size(); i += hn::Lanes(d)) {
        const V weight =
            hn::Mul(hn::LoadU(d, &weights[i]), power(hn::LoadU(d, &ages[i]), exponent));
        hn::StoreU(weight, d, &weights[i]);
        total = hn::Add(total, weight);
    }
    return hn::GetLane(hn::SumOfLanes(d, total));
}

double cauchy_sum_here(std::span<const double> strengths, std::span<const double> ages,
                       double shift) {
    const Tag d;
    V total = hn::Zero(d);
    for (std::size_t i = 0; i < strengths.size(); i += hn::Lanes(d)) {
        const V denominator = hn::Add(hn::LoadU(d, &ages[i]), hn::Set(d, shift));
        total = hn::Add(total, hn::Div(hn::LoadU(d, &strengths[i]), denominator));
    }
    return hn::GetLane(hn::SumOfLanes(d, total));
}

/// Works on four rows at once, since each row's sum is a chain of dependent additions.
void add_product_here(std::span<const double> left, std::span<const double> right,
                      std::span<double> product) {
    const Tag d;
    const std::size_t inner = right.size() / lanes;
    const std::size_t rows = product.size() / lanes;
    for (std::size_t column = 0; column < lanes; column += hn::Lanes(d)) {
        const double* in = left.data();
        double* out = &product[column];
        std::size_t row = 0;
        for (; row + 4 <= rows; row += 4, in += 4 * inner, out += 4 * lanes) {
            V first = hn::LoadU(d, out);
            V second = hn::LoadU(d, out + lanes);
            V third = hn::LoadU(d, out + 2 * lanes);
            V fourth = hn::LoadU(d, out + 3 * lanes);
            for (std::size_t k = 0; k < inner; ++k) {
                const V factor = hn::LoadU(d, &right[k * lanes + column]);
                first = hn::MulAdd(hn::Set(d, in[k]), factor, first);
                second = hn::MulAdd(hn::Set(d, in[inner + k]), factor, second);
                third = hn::MulAdd(hn::Set(d, in[2 * inner + k]), factor, third);
                fourth = hn::MulAdd(hn::Set(d, in[3 * inner + k]), factor, fourth);
            }
            hn::StoreU(first, d, out);
            hn::StoreU(second, d, out + lanes);
            hn::StoreU(third, d, out + 2 * lanes);
            hn::StoreU(fourth, d, out + 3 * lanes);
        }
        for (; row < rows; ++row, in += inner, out += lanes) {
            V total = hn::LoadU(d, out);
            for (std::size_t k = 0; k < inner; ++k) {
                total =
                    hn::MulAdd(hn::Set(d, in[k]), hn::LoadU(d, &right[k * lanes + column]), total);
            }
            hn::StoreU(total, d, out);
        }
    }
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(raise_here);
HWY_EXPORT(weigh_by_age_here);
HWY_EXPORT(cauchy_sum_here);
HWY_EXPORT(add_product_here);

void raise(std::span<double> values, double exponent) {
    HWY_DYNAMIC_DISPATCH(raise_here)(values, exponent);
}

double weigh_by_age(std::span<double> weights, std::span<const double> ages, double exponent) {
    return HWY_DYNAMIC_DISPATCH(weigh_by_age_here)(weights, ages, exponent);
}

double cauchy_sum(std::span<const double> strengths, std::span<const double> ages, double shift) {
    return HWY_DYNAMIC_DISPATCH(cauchy_sum_here)(strengths, ages, shift);
}

void add_product(std::span<const double> left, std::span<const double> right,
                 std::span<double> product) {
    HWY_DYNAMIC_DISPATCH(add_product_here)(left, right, product);
}

}  // namespace czsweep::kernels
#endif

#include "kernels/history_sums.hpp"

#include <algorithm>

#include "kernels/lanes.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/history_sums.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

/// Calls use(i, bases[i]^exponent) for each vector, with bases that are not positive taken as 1.
/// The logarithms come first, in batches: short loops let the processor overlap more of their
/// rounds.
HWY_INLINE void for_powers(std::span<const double> bases, double exponent, const auto& use) {
    constexpr double largest_logarithm = 667.75;  // ln 1e290
    constexpr std::size_t batch = 32 * lanes;
    const Tag d;
    HWY_ALIGN double logarithms[batch];
    for (std::size_t first = 0; first < bases.size(); first += batch) {
        const std::size_t count = std::min(batch, bases.size() - first);
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            const V base = hn::LoadU(d, &bases[first + i]);
            const V positive = hn::IfThenElse(hn::Le(base, hn::Zero(d)), hn::Set(d, 1), base);
            const V logarithm = hn::Mul(hn::Log(d, positive), hn::Set(d, exponent));
            hn::Store(hn::Min(logarithm, hn::Set(d, largest_logarithm)), d, &logarithms[i]);
        }
        for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
            use(first + i, hn::Exp(d, hn::Load(d, &logarithms[i])));
        }
    }
}

void raise_here(std::span<double> values, double exponent) {
    const Tag d;
    for_powers(values, exponent, [&](std::size_t i, V power) HWY_ATTR {
        const auto vanishes = hn::Le(hn::LoadU(d, &values[i]), hn::Zero(d));
        hn::StoreU(hn::IfThenZeroElse(vanishes, power), d, &values[i]);
    });
}

double weigh_by_age_here(std::span<double> weights, std::span<const double> ages, double exponent) {
    const Tag d;
    V sum = hn::Zero(d);
    for_powers(ages, exponent, [&](std::size_t i, V power) HWY_ATTR {
        const V weight = hn::Mul(hn::LoadU(d, &weights[i]), power);
        hn::StoreU(weight, d, &weights[i]);
        sum = hn::Add(sum, weight);
    });
    return total(sum);
}

double cauchy_sum_here(std::span<const double> strengths, std::span<const double> ages,
                       double shift) {
    const Tag d;
    V sum = hn::Zero(d);
    for (std::size_t i = 0; i < strengths.size(); i += hn::Lanes(d)) {
        const V denominator = hn::Add(hn::LoadU(d, &ages[i]), hn::Set(d, shift));
        sum = hn::Add(sum, hn::Div(hn::LoadU(d, &strengths[i]), denominator));
    }
    return total(sum);
}

/// Works on four rows at once, since each row's sum is a chain of dependent additions.
void add_narrow_product_here(std::span<const double> left, std::span<const double> right,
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
            V sum = hn::LoadU(d, out);
            for (std::size_t k = 0; k < inner; ++k) {
                sum = hn::MulAdd(hn::Set(d, in[k]), hn::LoadU(d, &right[k * lanes + column]), sum);
            }
            hn::StoreU(sum, d, out);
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
HWY_EXPORT(add_narrow_product_here);

void raise(std::span<double> values, double exponent) {
    HWY_DYNAMIC_DISPATCH(raise_here)(values, exponent);
}

double weigh_by_age(std::span<double> weights, std::span<const double> ages, double exponent) {
    return HWY_DYNAMIC_DISPATCH(weigh_by_age_here)(weights, ages, exponent);
}

double cauchy_sum(std::span<const double> strengths, std::span<const double> ages, double shift) {
    return HWY_DYNAMIC_DISPATCH(cauchy_sum_here)(strengths, ages, shift);
}

void add_narrow_product(std::span<const double> left, std::span<const double> right,
                        std::span<double> product) {
    HWY_DYNAMIC_DISPATCH(add_narrow_product_here)(left, right, product);
}

}  // namespace czsweep::kernels
#endif

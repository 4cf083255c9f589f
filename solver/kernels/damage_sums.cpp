#include "kernels/damage_sums.hpp"

#include <numeric>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/damage_sums.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

void integrate_exponential_here(const Exponential& function, std::span<const double> edges,
                                std::span<double> integrals) {
    constexpr double outer_node = 0.7745966692414834;  // sqrt(3/5)
    const Tag d;
    for (std::size_t i = 0; i < integrals.size(); i += hn::Lanes(d)) {
        const V from = load(edges.first(integrals.size()), i, 0);
        const V half = hn::Mul(hn::Sub(load(edges.subspan(1), i, 0), from), hn::Set(d, 0.5));
        const V middle =
            hn::MulAdd(hn::Add(from, half), hn::Set(d, function.rate), hn::Set(d, function.start));
        const auto at = [&](double node) HWY_ATTR {
            const V x = hn::MulAdd(half, hn::Set(d, function.rate * node), middle);
            return bounded_exp(horner(function.polynomial, x), -620);
        };
        const V outer = hn::Mul(hn::Add(at(-outer_node), at(outer_node)), hn::Set(d, 5.0 / 9));
        store(hn::Mul(half, hn::MulAdd(at(0), hn::Set(d, 8.0 / 9), outer)), integrals, i);
    }
    std::partial_sum(integrals.begin(), integrals.end(), integrals.begin());
}

double age_weights_here(std::span<const double> logarithms, std::span<const double> ages,
                        double exponent, std::span<double> weights) {
    const Tag d;
    // In one loop the chain of dependent operations is too long for the processor to overlap.
    for (std::size_t i = 0; i < ages.size(); i += hn::Lanes(d)) {
        const V log_age = hn::Log(d, load(ages, i, 1));
        store(hn::MulAdd(log_age, hn::Set(d, exponent), load(logarithms, i, 0)), weights, i);
    }
    V sum = hn::Zero(d);
    for (std::size_t i = 0; i < ages.size(); i += hn::Lanes(d)) {
        const V weight = bounded_exp(load(weights, i, -700), -200);
        store(weight, weights, i);
        sum = hn::Add(sum, weight);
    }
    return total(sum);
}

/// 1 + pole / x, capped so that the product of four of them fits a double.
HWY_INLINE V denominator(V pole, V per_x) {
    const Tag d;
    return hn::Min(hn::MulAdd(pole, per_x, hn::Set(d, 1)), hn::Set(d, 1e75));
}

// Division is the slow operation, so four fractions go over one denominator.
void pole_sums_here(std::span<const double> strengths, std::span<const double> poles,
                    std::span<const double> x, std::span<double> sums) {
    const Tag d;
    const std::size_t n = hn::Lanes(d);
    for (std::size_t k = 0; k < x.size(); ++k) {
        const V per_x = hn::Set(d, std::min(1 / x[k], 1e300));
        const auto add_two = [&](std::size_t i, V& above, V& below) HWY_ATTR {
            const V first = denominator(hn::LoadU(d, &poles[i]), per_x);
            const V second = denominator(hn::LoadU(d, &poles[i + n]), per_x);
            above = hn::MulAdd(hn::LoadU(d, &strengths[i]), second,
                               hn::Mul(hn::LoadU(d, &strengths[i + n]), first));
            below = hn::Mul(first, second);
        };
        V sum = hn::Zero(d);
        std::size_t i = 0;
        for (; i + 4 * n <= poles.size(); i += 4 * n) {
            V a, b, c, e;
            add_two(i, a, b);
            add_two(i + 2 * n, c, e);
            sum = hn::Add(sum, hn::Div(hn::MulAdd(a, e, hn::Mul(c, b)), hn::Mul(b, e)));
        }
        for (; i < poles.size(); i += n) {
            const V below = denominator(load(poles, i, 0), per_x);
            sum = hn::Add(sum, hn::Div(load(strengths, i, 0), below));
        }
        sums[k] = total(sum);
    }
}

PoleSeries pole_series_here(std::span<const double> strengths, std::span<const double> poles,
                            double x) {
    const Tag d;
    const V per_x = hn::Set(d, std::min(1 / x, 1e300));
    V value = hn::Zero(d);
    V slope = value;
    V bend = value;
    for (std::size_t i = 0; i < poles.size(); i += hn::Lanes(d)) {
        const V kept = hn::Div(hn::Set(d, 1), denominator(load(poles, i, 0), per_x));
        const V term = hn::Mul(load(strengths, i, 0), kept);
        const V lost = hn::NegMulAdd(term, kept, term);
        value = hn::Add(value, term);
        slope = hn::Add(slope, lost);
        bend = hn::MulAdd(lost, kept, bend);
    }
    return {total(value), total(slope), total(slope) - 2 * total(bend)};
}

void pole_terms_here(std::span<const double> strengths, std::span<const double> poles, double x,
                     double factor, std::span<double> terms) {
    const Tag d;
    const V at = hn::Set(d, x);
    for (std::size_t i = 0; i < poles.size(); i += hn::Lanes(d)) {
        const V kept = hn::Div(at, hn::Add(at, load(poles, i, 0)));
        store(hn::Mul(hn::Mul(load(strengths, i, 0), kept), hn::Set(d, factor)), terms, i);
    }
}

PoleSlopes pole_derivatives_here(std::span<const double> weights, std::span<const double> ages,
                                 const PoleMix& mix, std::span<double> by_log_weight,
                                 std::span<double> by_age) {
    const Tag d;
    const V x = hn::Set(d, mix.x);
    V by_log_x = hn::Zero(d);
    V by_later_ages = hn::Zero(d);
    for (std::size_t i = 0; i < ages.size(); i += hn::Lanes(d)) {
        const V weight = load(weights, i, 0);
        const V age = load(ages, i, 1);
        const V kept = hn::Div(x, hn::Add(x, age));
        const V share = hn::Mul(hn::Mul(weight, kept), hn::Set(d, mix.by_sum));
        const V by_weight = hn::NegMulAdd(weight, hn::Set(d, mix.by_total), share);
        const V lost = hn::NegMulAdd(share, kept, share);
        const V by_own_age = hn::Div(hn::MulSub(by_weight, hn::Set(d, mix.exponent), lost), age);
        if (i < by_age.size()) {
            store(by_weight, by_log_weight, i);
            store(by_own_age, by_age, i);
        }
        by_log_x = hn::Add(by_log_x, lost);
        const auto later = hn::Not(hn::FirstN(d, by_age.size() - std::min(i, by_age.size())));
        by_later_ages = hn::Add(by_later_ages, hn::IfThenElseZero(later, by_own_age));
    }
    return {total(by_log_x), total(by_later_ages)};
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(integrate_exponential_here);
HWY_EXPORT(age_weights_here);
HWY_EXPORT(pole_sums_here);
HWY_EXPORT(pole_series_here);
HWY_EXPORT(pole_terms_here);
HWY_EXPORT(pole_derivatives_here);

void integrate_exponential(const Exponential& function, std::span<const double> edges,
                           std::span<double> integrals) {
    HWY_DYNAMIC_DISPATCH(integrate_exponential_here)(function, edges, integrals);
}

double age_weights(std::span<const double> logarithms, std::span<const double> ages,
                   double exponent, std::span<double> weights) {
    return HWY_DYNAMIC_DISPATCH(age_weights_here)(logarithms, ages, exponent, weights);
}

void pole_sums(std::span<const double> strengths, std::span<const double> poles,
               std::span<const double> x, std::span<double> sums) {
    HWY_DYNAMIC_DISPATCH(pole_sums_here)(strengths, poles, x, sums);
}

PoleSeries pole_series(std::span<const double> strengths, std::span<const double> poles, double x) {
    return HWY_DYNAMIC_DISPATCH(pole_series_here)(strengths, poles, x);
}

void pole_terms(std::span<const double> strengths, std::span<const double> poles, double x,
                double factor, std::span<double> terms) {
    HWY_DYNAMIC_DISPATCH(pole_terms_here)(strengths, poles, x, factor, terms);
}

PoleSlopes pole_derivatives(std::span<const double> weights, std::span<const double> ages,
                            const PoleMix& mix, std::span<double> by_log_weight,
                            std::span<double> by_age) {
    return HWY_DYNAMIC_DISPATCH(pole_derivatives_here)(weights, ages, mix, by_log_weight, by_age);
}

}  // namespace czsweep::kernels
#endif

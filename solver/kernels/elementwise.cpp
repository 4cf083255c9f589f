#include "kernels/elementwise.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/elementwise.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

// Highway's functions, and the clamp before them, would turn NaN into a number.

void apply_exp_here(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(Tag())) {
        const V x = load(values, i, 0);
        store(hn::IfThenElse(hn::Eq(x, x), bounded_exp(x, -700), x), values, i);
    }
}

void apply_expm1_here(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(Tag())) {
        const V x = load(values, i, 0);
        const V result = hn::Expm1(Tag(), clamp_exponent(x, -700));
        store(hn::IfThenElse(hn::Eq(x, x), result, x), values, i);
    }
}

void apply_log_here(std::span<double> values) {
    const Tag d;
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
        const V x = load(values, i, 1);
        store(hn::IfThenElse(hn::Ge(x, hn::Zero(d)), hn::Log(d, x), hn::NaN(d)), values, i);
    }
}

void apply_log1p_here(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(Tag())) {
        const V x = load(values, i, 0);
        store(hn::IfThenElse(hn::Eq(x, x), hn::Log1p(Tag(), x), x), values, i);
    }
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(apply_exp_here);
HWY_EXPORT(apply_expm1_here);
HWY_EXPORT(apply_log_here);
HWY_EXPORT(apply_log1p_here);

void apply_exp(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_exp_here)(values);
}

void apply_expm1(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_expm1_here)(values);
}

void apply_log1p(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_log1p_here)(values);
}

void apply_log(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_log_here)(values);
}

}  // namespace czsweep::kernels
#endif

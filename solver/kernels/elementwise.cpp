#include "kernels/elementwise.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/elementwise.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

void apply_exp_here(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(Tag())) {
        store(bounded_exp(load(values, i, 0), -700), values, i);
    }
}

void apply_expm1_here(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(Tag())) {
        store(hn::Expm1(Tag(), clamp_exponent(load(values, i, 0), -700)), values, i);
    }
}

void apply_log_here(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(Tag())) {
        store(hn::Log(Tag(), load(values, i, 1)), values, i);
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

void apply_exp(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_exp_here)(values);
}

void apply_expm1(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_expm1_here)(values);
}

void apply_log(std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(apply_log_here)(values);
}

}  // namespace czsweep::kernels
#endif

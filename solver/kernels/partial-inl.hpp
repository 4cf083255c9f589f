/// What the kernels share: loads and stores that stop at the end of an array, and a few functions.
/// Highway includes this file once for each instruction set.
#if defined(CZSWEEP_KERNELS_PARTIAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CZSWEEP_KERNELS_PARTIAL_INL
#undef CZSWEEP_KERNELS_PARTIAL_INL
#else
#define CZSWEEP_KERNELS_PARTIAL_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <span>

#include "kernels/lanes.hpp"
#include "kernels/terms.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lanes>;
using V = hn::Vec<Tag>;

/// The vector that starts at values[i], with `fill` in the lanes past the end. Only AVX2 and newer
/// x86 targets, whose numbers are lower, have masked loads that are sure not to fault.
HWY_INLINE V load(std::span<const double> values, std::size_t i, double fill) {
    const Tag d;
    const std::size_t left = values.size() - i;
    if (left >= hn::Lanes(d)) {
        return hn::LoadU(d, &values[i]);
    }
#if HWY_MEM_OPS_MIGHT_FAULT || HWY_TARGET > HWY_AVX2
    std::array<double, lanes> buffer{};
    buffer.fill(fill);
    std::copy_n(&values[i], left, buffer.begin());
    return hn::LoadU(d, buffer.data());
#else
    const auto inside = hn::FirstN(d, left);
    return hn::IfThenElse(inside, hn::MaskedLoad(inside, d, &values[i]), hn::Set(d, fill));
#endif
}

HWY_INLINE void store(V vector, std::span<double> values, std::size_t i) {
    const Tag d;
    const std::size_t left = values.size() - i;
    if (left >= hn::Lanes(d)) {
        hn::StoreU(vector, d, &values[i]);
        return;
    }
#if HWY_MEM_OPS_MIGHT_FAULT || HWY_TARGET > HWY_AVX2
    std::array<double, lanes> buffer{};
    hn::StoreU(vector, d, buffer.data());
    std::copy_n(buffer.begin(), left, &values[i]);
#else
    hn::BlendedStore(vector, hn::FirstN(d, left), d, &values[i]);
#endif
}

HWY_INLINE V clamp_exponent(V x, double floor) {
    const Tag d;
    return hn::Min(hn::Max(x, hn::Set(d, floor)), hn::Set(d, 700.0));
}

/// A floor well above the smallest double keeps later products clear of slow subnormal numbers.
HWY_INLINE V bounded_exp(V x, double floor) {
    return hn::Exp(Tag(), clamp_exponent(x, floor));
}

/// Of the polynomial's first so many terms.
template <std::size_t terms = std::tuple_size_v<Terms>>
HWY_INLINE V horner(const Terms& polynomial, V x) {
    const Tag d;
    V sum = hn::Set(d, polynomial[terms - 1]);
    for (std::size_t k = terms - 1; k-- > 0;) {
        sum = hn::MulAdd(sum, x, hn::Set(d, polynomial[k]));
    }
    return sum;
}

HWY_INLINE double total(V vector) {
    return hn::GetLane(hn::SumOfLanes(Tag(), vector));
}

}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

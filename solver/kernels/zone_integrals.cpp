#include "kernels/zone_integrals.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "kernels/lanes.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/zone_integrals.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lanes>;
using V = hn::Vec<Tag>;
using hn::Add, hn::Div, hn::Mul, hn::MulAdd, hn::NegMulAdd, hn::Sub;
using std::numbers::inv_pi;

HWY_INLINE V all(double value) {
    return hn::Set(Tag(), value);
}

HWY_INLINE V load(std::span<const double> values, std::size_t i) {
    return hn::LoadU(Tag(), values.data() + i);
}

HWY_INLINE double sum(V values) {
    return hn::GetLane(hn::SumOfLanes(Tag(), values));
}

constexpr double series_reach = 0.125;

/// 1/3 + y/5 + y^2/7 + ..., to rounding for |y| < series_reach^2. It is what atan and atanh add to
/// z.
HWY_INLINE V odd_series(V y) {
    const V y2 = Mul(y, y);
    const V low =
        MulAdd(y2, MulAdd(y, all(1.0 / 9), all(1.0 / 7)), MulAdd(y, all(1.0 / 5), all(1.0 / 3)));
    const V high = MulAdd(y2, MulAdd(y, all(1.0 / 17), all(1.0 / 15)),
                          MulAdd(y, all(1.0 / 13), all(1.0 / 11)));
    return MulAdd(Mul(y2, y2), high, low);
}

/// Sets `angle` to atan z and `deficit` to z - atan z, for z >= 0, both to full relative precision.
HWY_INLINE void arctangent(V z, V& angle, V& deficit) {
    const auto small = hn::Lt(z, all(series_reach));
    const V z2 = Mul(z, z);
    deficit = Mul(Mul(z, z2), odd_series(hn::Neg(z2)));
    angle = Sub(z, deficit);
    if (!hn::AllTrue(Tag(), small)) {
        angle = hn::IfThenElse(small, angle, hn::Atan(Tag(), z));
        deficit = hn::IfThenElse(small, deficit, Sub(z, angle));
    }
}

/// -ln(1 - q) - q for 0 <= q < 1, likewise.
HWY_INLINE V log_excess(V q) {
    const V w = Div(q, Sub(all(2), q));  // -ln(1 - q) = 2 atanh w
    const auto small = hn::Lt(w, all(series_reach));
    const V w2 = Mul(w, w);
    const V series = Mul(w, MulAdd(Add(w2, w2), odd_series(w2), q));
    if (hn::AllTrue(Tag(), small)) {
        return series;
    }
    return hn::IfThenElse(small, series, hn::Neg(Add(hn::Log(Tag(), Sub(all(1), q)), q)));
}

/// One node's share of (pi/2) sigma(x). With s^2 = c^2 - xi^2 and d^2 = x^2 - c^2, a unit jump
/// gives atan(x s / (xi d)) = atan u + atan w, and a unit kink (x - xi) atan u - xi atan w.
HWY_INLINE V ahead_term(V c, V distance, V d, V inverse_d, V depth, V s, V jump, V kink) {
    const V x = Add(c, distance);
    const V xi = Sub(c, depth);
    const V gap = Add(distance, depth);
    const V xs2 = Mul(x, Mul(s, s));
    const V ratio = Div(gap, MulAdd(xi, Mul(d, d), xs2));
    const V u = Mul(s, inverse_d);
    const V w = Mul(Mul(s, d), ratio);
    V atan_u, u_deficit, atan_w, w_deficit;
    arctangent(u, atan_u, u_deficit);
    arctangent(w, atan_w, w_deficit);
    const V of_jump = Add(atan_u, atan_w);
    // For small u the kink's two terms nearly cancel, so their linear parts are subtracted exactly.
    const V of_kink =
        hn::IfThenElse(hn::Lt(u, all(series_reach)),
                       MulAdd(xi, w_deficit, NegMulAdd(gap, u_deficit, Mul(Mul(u, xs2), ratio))),
                       NegMulAdd(xi, atan_w, Mul(gap, atan_u)));
    return MulAdd(jump, of_jump, Mul(kink, of_kink));
}

double stress_ahead_here(const Ramps& zone, double distance) {
    const V c = all(zone.c);
    const double d = std::sqrt(distance * (2 * zone.c + distance));
    V total = all(0);
    for (std::size_t k = 0; k < zone.depth.size(); k += hn::Lanes(Tag())) {
        const V depth = load(zone.depth, k);
        const V s = hn::Sqrt(Mul(depth, Sub(Add(c, c), depth)));
        total = Add(total, ahead_term(c, all(distance), all(d), all(1 / d), depth, s,
                                      load(zone.jump, k), load(zone.kink, k)));
    }
    return 2 * inv_pi * sum(total);
}

void stresses_ahead_here(const Ramps& zone, std::span<const double> distances,
                         std::span<double> stresses) {
    const V c = all(zone.c);
    for (std::size_t i = 0; i < distances.size(); i += hn::Lanes(Tag())) {
        const V distance = load(distances, i);
        const V d = hn::Sqrt(Mul(distance, Add(Add(c, c), distance)));
        const V inverse_d = Div(all(1), d);
        V total = all(0);
        for (std::size_t k = 0; k < zone.depth.size() && zone.depth[k] > 0; ++k) {
            const double depth = zone.depth[k];
            const V s = all(std::sqrt(depth * (2 * zone.c - depth)));
            total = Add(total, ahead_term(c, distance, d, inverse_d, all(depth), s,
                                          all(zone.jump[k]), all(zone.kink[k])));
        }
        hn::StoreU(Mul(total, all(2 * inv_pi)), Tag(), stresses.data() + i);
    }
}

// u_e = P - (1/pi) integral of sigma L, where P^2 = c^2 - x^2 and L = ln|(P + s) / (P - s)|.
// docs/published-scheme.md has the integrals of L against a jump and a kink.
ZoneResponse zone_response_here(const Ramps& zone, double depth_of_x) {
    const double root = std::sqrt(depth_of_x * (2 * zone.c - depth_of_x));
    const V c = all(zone.c);
    const V y = all(depth_of_x);
    const V x = Sub(c, y);
    const V P = all(root);
    const V P_over_c_plus_x = Div(P, Add(c, x));
    V closure = all(0);
    V closing = all(0);
    for (std::size_t k = 0; k < zone.depth.size(); k += hn::Lanes(Tag())) {
        const V p = load(zone.depth, k);
        const V jump = load(zone.jump, k);
        const V kink = load(zone.kink, k);
        const V xi = Sub(c, p);
        const V s_over_c_plus_xi = hn::Sqrt(Div(p, Add(c, xi)));
        const V s = Mul(s_over_c_plus_xi, Add(c, xi));

        V angle, deficit;
        arctangent(Div(s, xi), angle, deficit);
        const V angle_of_kink = Mul(xi, deficit);
        closure = MulAdd(jump, angle, MulAdd(kink, angle_of_kink, closure));

        // L is infinite at xi = x, where its factor `gap` vanishes.
        const V gap = Sub(p, y);
        const V P_plus_s = Add(P, s);
        const V inverse_argument = Div(Mul(hn::Abs(gap), Add(x, xi)), Mul(P_plus_s, P_plus_s));
        const V minus_gap_L =
            Mul(gap,
                hn::Log(Tag(), hn::Max(inverse_argument, all(std::numeric_limits<double>::min()))));
        const V scale = Div(Mul(P, s), Mul(c, P_plus_s));
        const V q = Mul(scale, Add(s_over_c_plus_xi, P_over_c_plus_x));
        const V excess = log_excess(q);
        const V half_of_jump = NegMulAdd(x, Add(q, excess), Mul(P, angle));
        const V of_jump = Sub(Add(half_of_jump, half_of_jump), minus_gap_L);

        const V rest = MulAdd(s_over_c_plus_xi, MulAdd(Add(y, y), xi, Mul(c, p)),
                              Mul(P_over_c_plus_x, MulAdd(Add(p, p), x, Mul(c, y))));
        const V half_of_kink = MulAdd(P, angle_of_kink, Mul(Mul(x, xi), excess));
        const V of_kink = NegMulAdd(Mul(all(0.5), gap), minus_gap_L,
                                    NegMulAdd(scale, rest, Add(half_of_kink, half_of_kink)));

        // Those terms cancel for a node much nearer to the tip than x is. There L = 2 s / P.
        const V at_tip =
            Mul(Mul(Mul(p, s), all(4 / (3 * root))), MulAdd(Mul(all(0.4), p), kink, jump));
        closing = Add(closing, hn::IfThenElse(hn::Lt(p, all(1e-5 * depth_of_x)), at_tip,
                                              MulAdd(jump, of_jump, Mul(kink, of_kink))));
    }
    return {2 * inv_pi * sum(closure), root - inv_pi * sum(closing)};
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(zone_response_here);
HWY_EXPORT(stress_ahead_here);
HWY_EXPORT(stresses_ahead_here);

ZoneResponse zone_response(const Ramps& zone, double depth) {
    return HWY_DYNAMIC_DISPATCH(zone_response_here)(zone, depth);
}

double stress_ahead(const Ramps& zone, double distance) {
    return HWY_DYNAMIC_DISPATCH(stress_ahead_here)(zone, distance);
}

void stresses_ahead(const Ramps& zone, std::span<const double> distances,
                    std::span<double> stresses) {
    HWY_DYNAMIC_DISPATCH(stresses_ahead_here)(zone, distances, stresses);
}

}  // namespace czsweep::kernels
#endif

#include "kernels/zone_integrals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "kernels/lanes.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/zone_integrals.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

using hn::Add, hn::Div, hn::Mul, hn::MulAdd, hn::NegMulAdd, hn::Sub;
using std::numbers::inv_pi;

HWY_INLINE V all(double value) {
    return hn::Set(Tag(), value);
}

/// For padded arrays, which need no test for their end.
HWY_INLINE V whole(std::span<const double> values, std::size_t i) {
    return hn::LoadU(Tag(), values.data() + i);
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
    V sum = all(0);
    for (std::size_t k = 0; k < zone.depth.size(); k += hn::Lanes(Tag())) {
        const V depth = whole(zone.depth, k);
        const V s = hn::Sqrt(Mul(depth, Sub(Add(c, c), depth)));
        sum = Add(sum, ahead_term(c, all(distance), all(d), all(1 / d), depth, s,
                                  whole(zone.jump, k), whole(zone.kink, k)));
    }
    return 2 * inv_pi * total(sum);
}

void to_stresses_ahead_here(const Ramps& zone, std::span<double> distances) {
    const V c = all(zone.c);
    for (std::size_t i = 0; i < distances.size(); i += hn::Lanes(Tag())) {
        const V distance = whole(distances, i);
        const V d = hn::Sqrt(Mul(distance, Add(Add(c, c), distance)));
        const V inverse_d = Div(all(1), d);
        V sum = all(0);
        for (std::size_t k = 0; k < zone.depth.size() && zone.depth[k] > 0; ++k) {
            const double depth = zone.depth[k];
            const V s = all(std::sqrt(depth * (2 * zone.c - depth)));
            sum = Add(sum, ahead_term(c, distance, d, inverse_d, all(depth), s, all(zone.jump[k]),
                                      all(zone.kink[k])));
        }
        hn::StoreU(Mul(sum, all(2 * inv_pi)), Tag(), distances.data() + i);
    }
}

GatheredRamps gather_ramps_here(const Ramps& band, double low, double width, const AtNodes& nodes) {
    const Tag d;
    constexpr std::size_t n = std::tuple_size_v<AtNodes>;
    HWY_ALIGN double left[n][lanes];
    HWY_ALIGN double jumps[n][lanes] = {};
    HWY_ALIGN double kinks[n][lanes] = {};
    for (std::size_t k = 0; k < band.depth.size(); k += hn::Lanes(d)) {
        const V z = Mul(Sub(hn::Sqrt(load(band.depth, k, low * low)), all(low)), all(1 / width));
        V product = all(1);
        for (std::size_t i = 0; i < n; ++i) {
            hn::Store(product, d, left[i]);
            product = Mul(product, Sub(z, all(nodes[i])));
        }
        V jump = load(band.jump, k, 0);
        V kink = load(band.kink, k, 0);
        for (std::size_t i = n; i-- > 0;) {
            hn::Store(MulAdd(jump, hn::Load(d, left[i]), hn::Load(d, jumps[i])), d, jumps[i]);
            hn::Store(MulAdd(kink, hn::Load(d, left[i]), hn::Load(d, kinks[i])), d, kinks[i]);
            jump = Mul(jump, Sub(z, all(nodes[i])));
            kink = Mul(kink, Sub(z, all(nodes[i])));
        }
    }
    GatheredRamps sums{};
    for (std::size_t i = 0; i < n; ++i) {
        sums.jump[i] = total(hn::Load(d, jumps[i]));
        sums.kink[i] = total(hn::Load(d, kinks[i]));
    }
    return sums;
}

/// ln|value|, kept finite at 0, where its factor vanishes.
HWY_INLINE V log_of_size(V value) {
    return hn::Log(Tag(), hn::Max(hn::Abs(value), all(std::numeric_limits<double>::min())));
}

/// Sets `slant` to s / (c + xi), `angle` to atan(s / xi) and `angle_of_kink` to s - xi angle, for
/// ramps at depth p. The last two are a unit jump's and a unit kink's share of (pi/2) closure.
HWY_INLINE void ramp_angles(V c, V p, V& slant, V& angle, V& angle_of_kink) {
    const V xi = Sub(c, p);
    slant = hn::Sqrt(Div(p, Add(c, xi)));
    V deficit;
    arctangent(Div(Mul(slant, Add(c, xi)), xi), angle, deficit);
    angle_of_kink = Mul(xi, deficit);
}

/// What the opening at x = c - depth needs of x.
struct Place {
    Place() = default;
    Place(double c, double depth_of_x)
        : depth(depth_of_x),
          P(std::sqrt(depth * (2 * c - depth))),
          slant(P / (2 * c - depth)),
          P_over_c(P / c),
          at_tip(4 / (3 * P)) {}

    double depth;
    double P;      ///< sqrt(c^2 - x^2)
    double slant;  ///< P / (c + x)
    double P_over_c;
    double at_tip;
};

/// The ramps' share of the integral of sigma L in u_e = P - (1/pi) integral of sigma L, where
/// L = ln|(P + s) / (P - s)|. docs/published-scheme.md has it for a unit jump and a unit kink.
HWY_INLINE V closing_term(V c, const Place& place, V p, V jump, V kink, V slant, V angle,
                          V angle_of_kink) {
    const V y = all(place.depth);
    const V P = all(place.P);
    const V x = Sub(c, y);
    const V xi = Sub(c, p);
    const V s = Mul(slant, Add(c, xi));
    const V gap = Sub(p, y);
    const V over_P_plus_s = Div(all(1), Add(P, s));
    const V minus_gap_L =
        Mul(gap, log_of_size(Mul(Mul(gap, Add(x, xi)), Mul(over_P_plus_s, over_P_plus_s))));
    const V scale = Mul(Mul(all(place.P_over_c), s), over_P_plus_s);
    const V q = Mul(scale, Add(slant, all(place.slant)));
    const V excess = log_excess(q);
    const V half_of_jump = NegMulAdd(x, Add(q, excess), Mul(P, angle));
    const V of_jump = Sub(Add(half_of_jump, half_of_jump), minus_gap_L);

    const V rest = MulAdd(slant, MulAdd(Add(y, y), xi, Mul(c, p)),
                          Mul(all(place.slant), MulAdd(Add(p, p), x, Mul(c, y))));
    const V half_of_kink = MulAdd(P, angle_of_kink, Mul(Mul(x, xi), excess));
    const V of_kink = NegMulAdd(Mul(all(0.5), gap), minus_gap_L,
                                NegMulAdd(scale, rest, Add(half_of_kink, half_of_kink)));

    // Those terms cancel for a node much nearer to the tip than x is. There L = 2 s / P.
    const V at_tip = Mul(Mul(Mul(p, s), all(place.at_tip)), MulAdd(Mul(all(0.4), p), kink, jump));
    return hn::IfThenElse(hn::Lt(p, Mul(all(1e-5), y)), at_tip,
                          MulAdd(jump, of_jump, Mul(kink, of_kink)));
}

ZoneResponse zone_response_here(const Ramps& zone, double depth) {
    const V c = all(zone.c);
    const Place place(zone.c, depth);
    V closure = all(0);
    V closing = all(0);
    for (std::size_t k = 0; k < zone.depth.size(); k += hn::Lanes(Tag())) {
        const V p = whole(zone.depth, k);
        const V jump = whole(zone.jump, k);
        const V kink = whole(zone.kink, k);
        V slant, angle, angle_of_kink;
        ramp_angles(c, p, slant, angle, angle_of_kink);
        closure = MulAdd(jump, angle, MulAdd(kink, angle_of_kink, closure));
        closing = Add(closing, closing_term(c, place, p, jump, kink, slant, angle, angle_of_kink));
    }
    return {2 * inv_pi * total(closure), place.P - inv_pi * total(closing)};
}

/// Takes the places in batches, which share the ramps' angles.
void to_openings_here(const Ramps& zone, std::span<double> depths) {
    const Tag d;
    const V c = all(zone.c);
    constexpr std::size_t batch = 16;
    for (std::size_t first = 0; first < depths.size(); first += batch) {
        const std::size_t count = std::min(batch, depths.size() - first);
        std::array<Place, batch> places{};
        for (std::size_t i = 0; i < count; ++i) {
            places[i] = Place(zone.c, depths[first + i]);
        }
        HWY_ALIGN double closing[batch][lanes] = {};
        for (std::size_t k = 0; k < zone.depth.size(); k += hn::Lanes(d)) {
            const V p = whole(zone.depth, k);
            const V jump = whole(zone.jump, k);
            const V kink = whole(zone.kink, k);
            V slant, angle, angle_of_kink;
            ramp_angles(c, p, slant, angle, angle_of_kink);
            for (std::size_t i = 0; i < count; ++i) {
                const V term =
                    closing_term(c, places[i], p, jump, kink, slant, angle, angle_of_kink);
                hn::Store(Add(hn::Load(d, closing[i]), term), d, closing[i]);
            }
        }
        for (std::size_t i = 0; i < count; ++i) {
            depths[first + i] = places[i].P - inv_pi * total(hn::Load(d, closing[i]));
        }
    }
}

double opening_logarithms_here(std::span<const double> places, std::span<const double> jumps,
                               std::span<const double> kinks, double x, double unit) {
    V sum = all(0);
    for (std::size_t k = 0; k < places.size(); k += hn::Lanes(Tag())) {
        const V gap = Sub(all(x), load(places, k, x));
        const V factor = MulAdd(Mul(all(0.5), gap), load(kinks, k, 0), load(jumps, k, 0));
        sum = MulAdd(Mul(factor, gap), log_of_size(Mul(gap, all(1 / unit))), sum);
    }
    return inv_pi * total(sum);
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(zone_response_here);
HWY_EXPORT(to_openings_here);
HWY_EXPORT(opening_logarithms_here);
HWY_EXPORT(gather_ramps_here);
HWY_EXPORT(stress_ahead_here);
HWY_EXPORT(to_stresses_ahead_here);

ZoneResponse zone_response(const Ramps& zone, double depth) {
    return HWY_DYNAMIC_DISPATCH(zone_response_here)(zone, depth);
}

void to_openings(const Ramps& zone, std::span<double> depths) {
    HWY_DYNAMIC_DISPATCH(to_openings_here)(zone, depths);
}

double opening_logarithms(std::span<const double> places, std::span<const double> jumps,
                          std::span<const double> kinks, double x, double unit) {
    return HWY_DYNAMIC_DISPATCH(opening_logarithms_here)(places, jumps, kinks, x, unit);
}

double stress_ahead(const Ramps& zone, double distance) {
    return HWY_DYNAMIC_DISPATCH(stress_ahead_here)(zone, distance);
}

void to_stresses_ahead(const Ramps& zone, std::span<double> distances) {
    HWY_DYNAMIC_DISPATCH(to_stresses_ahead_here)(zone, distances);
}

GatheredRamps gather_ramps(const Ramps& band, double low, double width, const AtNodes& nodes) {
    return HWY_DYNAMIC_DISPATCH(gather_ramps_here)(band, low, width, nodes);
}

}  // namespace czsweep::kernels
#endif

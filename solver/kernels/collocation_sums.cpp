#include "kernels/collocation_sums.hpp"

#include <numeric>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/collocation_sums.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

HWY_INLINE V horner(const std::array<double, 8>& polynomial, V x) {
    const Tag d;
    V sum = hn::Set(d, polynomial.back());
    for (std::size_t k = polynomial.size() - 1; k-- > 0;) {
        sum = hn::MulAdd(sum, x, hn::Set(d, polynomial[k]));
    }
    return sum;
}

/// Calls visit(x, weight * exp(polynomial(x))) at the Gauss nodes of the intervals from i on.
HWY_INLINE void at_gauss_nodes(const Exponential& function, std::span<const double> edges,
                               std::size_t i, const auto& visit) {
    constexpr double outer_node = 0.7745966692414834;  // sqrt(3/5)
    const Tag d;
    const V from = load(edges.first(edges.size() - 1), i, 0);
    const V half = hn::Mul(hn::Sub(load(edges.subspan(1), i, 0), from), hn::Set(d, 0.5));
    const V middle =
        hn::MulAdd(hn::Add(from, half), hn::Set(d, function.rate), hn::Set(d, function.start));
    for (const double node : {-outer_node, 0.0, outer_node}) {
        const V x = hn::MulAdd(half, hn::Set(d, function.rate * node), middle);
        const V weight = hn::Mul(half, hn::Set(d, node == 0 ? 8.0 / 9 : 5.0 / 9));
        visit(x, hn::Mul(weight, bounded_exp(horner(function.polynomial, x), -620)));
    }
}

void integrate_exponential_here(const Exponential& function, std::span<const double> edges,
                                std::span<double> integrals) {
    for (std::size_t i = 0; i < integrals.size(); i += hn::Lanes(Tag())) {
        V sum = hn::Zero(Tag());
        at_gauss_nodes(function, edges, i,
                       [&](V /*x*/, V term) HWY_ATTR { sum = hn::Add(sum, term); });
        store(sum, integrals, i);
    }
    std::partial_sum(integrals.begin(), integrals.end(), integrals.begin());
}

Terms exponential_moments_here(const Exponential& function, std::span<const double> edges,
                               std::span<const double> factors) {
    const Tag d;
    std::array<std::array<double, lanes>, std::tuple_size_v<Terms>> sums{};
    for (std::size_t i = 0; i < factors.size(); i += hn::Lanes(d)) {
        const V factor = load(factors, i, 0);
        at_gauss_nodes(function, edges, i, [&](V x, V term) HWY_ATTR {
            term = hn::Mul(term, factor);
            for (auto& sum : sums) {
                hn::StoreU(hn::Add(hn::LoadU(d, sum.data()), term), d, sum.data());
                term = hn::Mul(term, x);
            }
        });
    }
    Terms moments{};
    for (std::size_t k = 0; k < moments.size(); ++k) {
        moments[k] = total(hn::LoadU(d, sums[k].data()));
    }
    return moments;
}

double age_weights_here(std::span<const double> logarithms, std::span<const double> ages,
                        double exponent, std::span<double> weights) {
    const Tag d;
    V sum = hn::Zero(d);
    for (std::size_t i = 0; i < ages.size(); i += hn::Lanes(d)) {
        const V weight = bounded_exp(hn::MulAdd(hn::Log(d, load(ages, i, 1)), hn::Set(d, exponent),
                                                load(logarithms, i, -700)),
                                     -200);
        store(weight, weights, i);
        sum = hn::Add(sum, weight);
    }
    return total(sum);
}

double pole_sum_here(std::span<const double> strengths, std::span<const double> poles, double x) {
    const Tag d;
    const V at = hn::Set(d, x);
    V sum = hn::Zero(d);
    for (std::size_t i = 0; i < poles.size(); i += hn::Lanes(d)) {
        sum = hn::MulAdd(load(strengths, i, 0), hn::Div(at, hn::Add(at, load(poles, i, 0))), sum);
    }
    return total(sum);
}

double pole_derivatives_here(std::span<const double> weights, std::span<const double> ages,
                             const PoleMix& mix, std::span<double> by_log_weight,
                             std::span<double> by_age) {
    const Tag d;
    const V x = hn::Set(d, mix.x);
    V by_log_x = hn::Zero(d);
    for (std::size_t i = 0; i < ages.size(); i += hn::Lanes(d)) {
        const V weight = load(weights, i, 0);
        const V age = load(ages, i, 1);
        const V kept = hn::Div(x, hn::Add(x, age));
        const V share = hn::Mul(hn::Mul(weight, kept), hn::Set(d, mix.by_sum));
        const V by_weight = hn::NegMulAdd(weight, hn::Set(d, mix.by_total), share);
        const V lost = hn::NegMulAdd(share, kept, share);
        store(by_weight, by_log_weight, i);
        store(hn::Div(hn::MulSub(by_weight, hn::Set(d, mix.exponent), lost), age), by_age, i);
        by_log_x = hn::Add(by_log_x, lost);
    }
    return total(by_log_x);
}

void table_coordinates_here(double shift, std::span<const double> distances,
                            std::span<const double> scales, std::span<double> v,
                            std::span<double> log_sums) {
    const Tag d;
    for (std::size_t i = 0; i < v.size(); i += hn::Lanes(d)) {
        const V distance = hn::Add(load(distances, i, 1), hn::Set(d, shift));
        const V log_sum = hn::Log(d, hn::Add(distance, load(scales, i, 1)));
        store(hn::Sub(hn::Log(d, distance), log_sum), v, i);
        store(log_sum, log_sums, i);
    }
}

void evaluate_table_here(std::span<const Terms> table, double factor, const Terms& line,
                         std::span<const double> xi, std::span<const double> x,
                         std::span<const double> known, std::span<double> values) {
    const Tag d;
    for (std::size_t i = 0; i < x.size(); i += hn::Lanes(d)) {
        const V at_xi = load(xi, i, 0);
        const V at_x = load(x, i, 0);
        V sum = hn::Zero(d);
        for (std::size_t k = table.size(); k-- > 0;) {
            sum = hn::MulAdd(sum, at_xi, horner(table[k], at_x));
        }
        const V rest = hn::Add(load(known, i, 0), horner(line, at_xi));
        store(hn::MulAdd(sum, hn::Set(d, factor), rest), values, i);
    }
}

/// x^j, x^(j + 1), ... in the lanes, by the binary digits of the exponents.
HWY_INLINE V lane_powers(double x, std::size_t j) {
    static constexpr std::array<Terms, 3> digits = {
        {{0, 1, 0, 1, 0, 1, 0, 1}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}}};
    const Tag d;
    const V one = hn::Set(d, 1);
    V square = hn::Set(d, x);
    V power = one;
    for (const Terms& digit : digits) {
        power = hn::Mul(power, hn::IfThenElse(hn::Eq(hn::LoadU(d, &digit[j]), one), square, one));
        square = hn::Mul(square, square);
    }
    return power;
}

void add_table_moments_here(std::span<const double> weights, double factor,
                            std::span<const double> xi, std::span<const double> x,
                            std::span<Terms> table, Terms& line) {
    const Tag d;
    for (std::size_t j = 0; j < line.size(); j += hn::Lanes(d)) {
        V line_sum = hn::LoadU(d, &line[j]);
        for (std::size_t i = 0; i < x.size(); ++i) {
            line_sum = hn::MulAdd(hn::Set(d, weights[i]), lane_powers(xi[i], j), line_sum);
            V term = hn::Mul(hn::Set(d, factor * weights[i]), lane_powers(x[i], j));
            for (Terms& row : table) {
                hn::StoreU(hn::Add(hn::LoadU(d, &row[j]), term), d, &row[j]);
                term = hn::Mul(term, hn::Set(d, xi[i]));
            }
        }
        hn::StoreU(line_sum, d, &line[j]);
    }
}

void multiply_here(std::span<const double> left, std::span<const double> right, std::size_t columns,
                   std::span<double> product) {
    const Tag d;
    const std::size_t inner = right.size() / columns;
    const std::size_t rows = product.size() / columns;
    // Four rows at a time; past the last row, the last is done again.
    for (std::size_t row = 0; row < rows; row += 4) {
        const std::array<std::size_t, 4> r = {row, std::min(row + 1, rows - 1),
                                              std::min(row + 2, rows - 1),
                                              std::min(row + 3, rows - 1)};
        for (std::size_t j = 0; j < columns; j += hn::Lanes(d)) {
            V sum0 = hn::Zero(d);
            V sum1 = hn::Zero(d);
            V sum2 = hn::Zero(d);
            V sum3 = hn::Zero(d);
            for (std::size_t k = 0; k < inner; ++k) {
                const V term = load(right.subspan(k * columns, columns), j, 0);
                sum0 = hn::MulAdd(hn::Set(d, left[r[0] * inner + k]), term, sum0);
                sum1 = hn::MulAdd(hn::Set(d, left[r[1] * inner + k]), term, sum1);
                sum2 = hn::MulAdd(hn::Set(d, left[r[2] * inner + k]), term, sum2);
                sum3 = hn::MulAdd(hn::Set(d, left[r[3] * inner + k]), term, sum3);
            }
            store(sum0, product.subspan(r[0] * columns, columns), j);
            store(sum1, product.subspan(r[1] * columns, columns), j);
            store(sum2, product.subspan(r[2] * columns, columns), j);
            store(sum3, product.subspan(r[3] * columns, columns), j);
        }
    }
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(integrate_exponential_here);
HWY_EXPORT(exponential_moments_here);
HWY_EXPORT(age_weights_here);
HWY_EXPORT(pole_sum_here);
HWY_EXPORT(pole_derivatives_here);
HWY_EXPORT(table_coordinates_here);
HWY_EXPORT(evaluate_table_here);
HWY_EXPORT(add_table_moments_here);
HWY_EXPORT(multiply_here);

void integrate_exponential(const Exponential& function, std::span<const double> edges,
                           std::span<double> integrals) {
    HWY_DYNAMIC_DISPATCH(integrate_exponential_here)(function, edges, integrals);
}

Terms exponential_moments(const Exponential& function, std::span<const double> edges,
                          std::span<const double> factors) {
    return HWY_DYNAMIC_DISPATCH(exponential_moments_here)(function, edges, factors);
}

double age_weights(std::span<const double> logarithms, std::span<const double> ages,
                   double exponent, std::span<double> weights) {
    return HWY_DYNAMIC_DISPATCH(age_weights_here)(logarithms, ages, exponent, weights);
}

double pole_sum(std::span<const double> strengths, std::span<const double> poles, double x) {
    return HWY_DYNAMIC_DISPATCH(pole_sum_here)(strengths, poles, x);
}

double pole_derivatives(std::span<const double> weights, std::span<const double> ages,
                        const PoleMix& mix, std::span<double> by_log_weight,
                        std::span<double> by_age) {
    return HWY_DYNAMIC_DISPATCH(pole_derivatives_here)(weights, ages, mix, by_log_weight, by_age);
}

void table_coordinates(double shift, std::span<const double> distances,
                       std::span<const double> scales, std::span<double> v,
                       std::span<double> log_sums) {
    HWY_DYNAMIC_DISPATCH(table_coordinates_here)(shift, distances, scales, v, log_sums);
}

void evaluate_table(std::span<const Terms> table, double factor, const Terms& line,
                    std::span<const double> xi, std::span<const double> x,
                    std::span<const double> known, std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(evaluate_table_here)(table, factor, line, xi, x, known, values);
}

void add_table_moments(std::span<const double> weights, double factor, std::span<const double> xi,
                       std::span<const double> x, std::span<Terms> table, Terms& line) {
    HWY_DYNAMIC_DISPATCH(add_table_moments_here)(weights, factor, xi, x, table, line);
}

void multiply(std::span<const double> left, std::span<const double> right, std::size_t columns,
              std::span<double> product) {
    HWY_DYNAMIC_DISPATCH(multiply_here)(left, right, columns, product);
}

}  // namespace czsweep::kernels
#endif

#include "kernels/table_sums.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/table_sums.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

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

/// Neighbouring nodes seldom lie on more than two panels, so the others are passed over.
template <std::size_t terms_in_x>
HWY_INLINE V table_at(const Table& table, V xi, V v) {
    const Tag d;
    const std::size_t panels = table.per_half.size();
    V psi = hn::Zero(d);
    auto left = hn::FirstN(d, hn::Lanes(d));
    for (std::size_t panel = 0; panel < panels; ++panel) {
        const auto here = hn::And(left, hn::Ge(v, hn::Set(d, table.edges[panel + 1])));
        if (hn::AllFalse(d, here)) {
            continue;
        }
        const V x = hn::MulAdd(hn::Sub(v, hn::Set(d, table.edges[panel])),
                               hn::Set(d, table.per_half[panel]), hn::Set(d, 1));
        V sum = hn::Zero(d);
        for (std::size_t k = table.terms; k-- > 0;) {
            sum = hn::MulAdd(sum, xi,
                             horner<terms_in_x>(table.coefficients[panel * table.terms + k], x));
        }
        if (panel == 0) {
            sum = hn::Mul(sum, hn::Mul(v, hn::Set(d, -table.per_half[0])));
        }
        psi = hn::IfThenElse(here, sum, psi);
        left = hn::AndNot(here, left);
        if (hn::AllFalse(d, left)) {
            return psi;
        }
    }
    V sum = hn::Zero(d);
    for (std::size_t k = table.terms; k-- > 0;) {
        sum = hn::MulAdd(sum, xi, hn::Set(d, table.coefficients[panels * table.terms + k][0]));
    }
    const V beyond = hn::Sub(hn::Set(d, table.edges.back()), v);
    return hn::IfThenElse(left, hn::MulAdd(beyond, hn::Set(d, table.exponent), sum), psi);
}

template <std::size_t terms_in_x>
HWY_INLINE void evaluate_table_for(const TableForm& form, const TableNodes& nodes,
                                   std::span<double> values) {
    const Tag d;
    for (std::size_t i = 0; i < values.size(); i += hn::Lanes(d)) {
        const V xi = load(nodes.xi, i, 0);
        const V psi = table_at<terms_in_x>(form.table, xi, load(nodes.v, i, nodes.v[i]));
        const V log_f = hn::NegMulAdd(load(nodes.log_sums, i, 0), hn::Set(d, 0.5), psi);
        const V known = hn::Add(load(nodes.known, i, 0), hn::Set(d, form.constant));
        const V rest = hn::Add(known, horner(form.line, xi));
        store(hn::MulAdd(log_f, hn::Set(d, form.factor), rest), values, i);
    }
}

void evaluate_table_here(const TableForm& form, const TableNodes& nodes, std::span<double> values) {
    if (form.table.terms_in_x <= 4) {
        evaluate_table_for<4>(form, nodes, values);
    } else if (form.table.terms_in_x == 5) {
        evaluate_table_for<5>(form, nodes, values);
    } else {
        evaluate_table_for<std::tuple_size_v<Terms>>(form, nodes, values);
    }
}

/// For a table with so many terms in xi.
template <std::size_t terms>
HWY_INLINE void add_moments_for(const Moments& nodes, std::span<Terms> table, Terms& line) {
    const Tag d;
    for (std::size_t j = 0; j < line.size(); j += hn::Lanes(d)) {
        V line_sum = hn::LoadU(d, &line[j]);
        V s0 = hn::Zero(d), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
        // Vectors cannot be array elements on every target.
        const auto each_sum = [&](const auto& visit) HWY_ATTR {
            std::size_t k = 0;
            [&](auto&... sum) HWY_ATTR { ((k < terms ? visit(k++, sum) : void()), ...); }(
                s0, s1, s2, s3, s4, s5, s6, s7);
        };
        for (std::size_t i = 0; i < nodes.weights.size(); ++i) {
            const Terms& in_xi = nodes.xi_powers[i];
            if (j < terms) {
                const V by_age =
                    hn::Mul(hn::Set(d, nodes.by_age[i]), hn::LoadU(d, &nodes.age_gradients[i][j]));
                line_sum = hn::Add(line_sum, hn::MulAdd(hn::Set(d, nodes.weights[i]),
                                                        hn::LoadU(d, &in_xi[j]), by_age));
            }
            const V term =
                hn::Mul(hn::Set(d, nodes.table_weights[i]), hn::LoadU(d, &nodes.x_powers[i][j]));
            each_sum([&](std::size_t k, V& sum)
                         HWY_ATTR { sum = hn::MulAdd(hn::Set(d, in_xi[k]), term, sum); });
        }
        hn::StoreU(line_sum, d, &line[j]);
        each_sum([&](std::size_t k, V& sum) HWY_ATTR {
            if (k < table.size()) {
                hn::StoreU(hn::Add(hn::LoadU(d, &table[k][j]), sum), d, &table[k][j]);
            }
        });
    }
}

void add_moments_here(const Moments& nodes, std::span<Terms> table, Terms& line) {
    if (table.size() == 1) {
        add_moments_for<1>(nodes, table, line);
    } else if (table.size() <= 4) {
        add_moments_for<4>(nodes, table, line);
    } else if (table.size() == 5) {
        add_moments_for<5>(nodes, table, line);
    } else {
        add_moments_for<std::tuple_size_v<Terms>>(nodes, table, line);
    }
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(table_coordinates_here);
HWY_EXPORT(evaluate_table_here);
HWY_EXPORT(add_moments_here);

void table_coordinates(double shift, std::span<const double> distances,
                       std::span<const double> scales, std::span<double> v,
                       std::span<double> log_sums) {
    HWY_DYNAMIC_DISPATCH(table_coordinates_here)(shift, distances, scales, v, log_sums);
}

void evaluate_table(const TableForm& form, const TableNodes& nodes, std::span<double> values) {
    HWY_DYNAMIC_DISPATCH(evaluate_table_here)(form, nodes, values);
}

void add_moments(const Moments& nodes, std::span<Terms> table, Terms& line) {
    HWY_DYNAMIC_DISPATCH(add_moments_here)(nodes, table, line);
}

}  // namespace czsweep::kernels
#endif

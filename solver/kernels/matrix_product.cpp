#include "kernels/matrix_product.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/matrix_product.cpp"
#include <hwy/foreach_target.h>

#include "kernels/partial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace czsweep::kernels::HWY_NAMESPACE {
namespace {

/// Four rows of the product in one vector, or two if `Wide`, from column j. Past the last row, the
/// last is done again.
template <bool Wide>
HWY_INLINE void add_tile(double factor, const ConstMatrix& left, const ConstMatrix& right,
                         const Matrix& product, std::size_t row, std::size_t j) {
    const Tag d;
    const std::size_t n = hn::Lanes(d);
    const auto left_row = [&](std::size_t k) { return left.row(std::min(row + k, left.rows - 1)); };
    const std::array l = {left_row(0), left_row(1), left_row(2), left_row(3)};
    V a0 = hn::Zero(d), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (std::size_t k = 0; k < right.rows; ++k) {
        const std::span<const double> terms = right.row(k);
        const V a = Wide ? hn::LoadU(d, &terms[j]) : load(terms, j, 0);
        const V b = Wide ? hn::LoadU(d, &terms[j + n]) : a;
        const auto add = [&](std::size_t r, V& sum_a, V& sum_b) HWY_ATTR {
            const V entry = hn::Set(d, l[r][k]);
            sum_a = hn::MulAdd(entry, a, sum_a);
            sum_b = hn::MulAdd(entry, b, sum_b);
        };
        add(0, a0, b0);
        add(1, a1, b1);
        add(2, a2, b2);
        add(3, a3, b3);
    }
    const auto put = [&](std::size_t r, V sum_a, V sum_b) HWY_ATTR {
        if (row + r < product.rows) {
            const std::span<double> sums = product.row(row + r);
            store(hn::MulAdd(sum_a, hn::Set(d, factor), load(sums, j, 0)), sums, j);
            if (Wide) {
                store(hn::MulAdd(sum_b, hn::Set(d, factor), load(sums, j + n, 0)), sums, j + n);
            }
        }
    };
    put(0, a0, b0);
    put(1, a1, b1);
    put(2, a2, b2);
    put(3, a3, b3);
}

void add_product_here(double factor, const ConstMatrix& left, const ConstMatrix& right,
                      const Matrix& product) {
    const std::size_t n = hn::Lanes(Tag());
    for (std::size_t row = 0; row < product.rows; row += 4) {
        std::size_t j = 0;
        for (; j + 2 * n <= product.columns; j += 2 * n) {
            add_tile<true>(factor, left, right, product, row, j);
        }
        for (; j < product.columns; j += n) {
            add_tile<false>(factor, left, right, product, row, j);
        }
    }
}

}  // namespace
}  // namespace czsweep::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace czsweep::kernels {

HWY_EXPORT(add_product_here);

void add_product(double factor, const ConstMatrix& left, const ConstMatrix& right,
                 const Matrix& product) {
    HWY_DYNAMIC_DISPATCH(add_product_here)(factor, left, right, product);
}

}  // namespace czsweep::kernels
#endif

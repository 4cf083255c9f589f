#include "model/creep_series.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/elementwise.hpp"

namespace czsweep::model {
namespace {

/// In ln t. Each term is analytic within pi / 2 of the real axis, so a cell errs by about 1e-9.
constexpr double cell_width = 0.5;
/// A term is linear, or constant, to about that share outside this range of ln(t / theta).
constexpr double linear_below = -20;
constexpr double constant_above = 3.1;

/// The polynomial through these points, with the highest power first.
template <std::size_t size>
std::array<double, size> interpolant(const std::array<double, size>& x,
                                     std::array<double, size> y) {
    // Bjorck and Pereyra's algorithm.
    for (std::size_t k = 1; k < size; ++k) {
        for (std::size_t i = size - 1; i >= k; --i) {
            y[i] = (y[i] - y[i - 1]) / (x[i] - x[i - k]);
        }
    }
    for (std::size_t k = size - 1; k-- > 0;) {
        for (std::size_t i = k; i + 1 < size; ++i) {
            y[i] -= x[k] * y[i + 1];
        }
    }
    std::ranges::reverse(y);
    return y;
}

}  // namespace

CreepSeries::CreepSeries(std::span<const CreepTerm> terms, double last_log_time) {
    const auto [quickest, slowest] = std::ranges::minmax(terms, {}, &CreepTerm::theta);
    last_log_time = std::min(last_log_time, std::log(slowest.theta) + constant_above);
    first_log_time_ = std::min(last_log_time, std::log(quickest.theta) + linear_below);
    cells_.resize(1 + static_cast<std::size_t>((last_log_time - first_log_time_) / cell_width));

    // With Chebyshev's extreme points, the cells meet.
    std::array<double, cell_terms> nodes{};
    for (std::size_t i = 0; i < cell_terms; ++i) {
        nodes[i] = -std::cos(std::numbers::pi * static_cast<double>(i) / (cell_terms - 1));
    }
    std::vector<double> times;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
        for (const double x : nodes) {
            times.push_back(
                std::exp(first_log_time_ + cell_width * (static_cast<double>(cell) + (1 + x) / 2)));
        }
    }
    std::vector<double> sums(times.size());
    std::vector<double> decays(times.size());
    for (const CreepTerm& term : terms) {
        std::ranges::transform(times, decays.begin(), [&](double t) { return -t / term.theta; });
        kernels::apply_expm1(decays);
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] -= term.strength * decays[i];
        }
    }
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
        std::copy_n(&sums[cell * cell_terms], cell_terms, cells_[cell].begin());
        cells_[cell] = interpolant(nodes, cells_[cell]);
    }
}

void CreepSeries::evaluate(std::span<const double> log_times, std::span<double> values,
                           std::span<double> slopes) const {
    // The values hold the factor for times before the table first.
    std::ranges::transform(log_times, values.begin(), [&](double log_time) {
        return std::min(log_time - first_log_time_, 0.0);
    });
    kernels::apply_exp(values);
    const auto end = static_cast<double>(cells_.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double unbounded = (log_times[i] - first_log_time_) / cell_width;
        const double place = unbounded > 0 ? std::min(unbounded, end) : 0;
        const std::size_t cell = std::min(static_cast<std::size_t>(place), cells_.size() - 1);
        const double x = 2 * (place - static_cast<double>(cell)) - 1;
        double value = 0;
        double slope = 0;
        for (const double coefficient : cells_[cell]) {
            slope = slope * x + value;
            value = value * x + coefficient;
        }
        slopes[i] = place < end ? values[i] * slope * (2 / cell_width) : 0;
        values[i] *= value;
    }
}

}  // namespace czsweep::model

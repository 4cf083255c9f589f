/// J(t) - 1 = sum strength (1 - exp(-t / theta)), at a cost that does not depend on the number of
/// terms.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "czsweep/solver.hpp"

namespace czsweep::model {

/// A table of polynomials in ln t. Before it the sum is in proportion to t, and after it constant.
class CreepSeries {
public:
    /// There is at least one term. No later time than the given one needs the right value.
    CreepSeries(std::span<const CreepTerm> terms, double last_log_time);

    /// Writes the sum and its derivative by ln t.
    void evaluate(std::span<const double> log_times, std::span<double> values,
                  std::span<double> slopes) const;

private:
    static constexpr std::size_t cell_terms = 8;

    double first_log_time_;
    /// In the place on each cell, from -1 to 1, with the highest power first.
    std::vector<std::array<double, cell_terms>> cells_;
};

}  // namespace czsweep::model

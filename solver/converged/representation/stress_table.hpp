/// The stress ahead of the zone during one step.
#pragma once

#include <cstddef>
#include <vector>

#include "converged/representation/polynomial.hpp"
#include "kernels/table_sums.hpp"

namespace czsweep::converged {

/// The stress at a distance D from the zone's tip, in the smooth form
///     psi = ln f + ln(D + L) / 2   over   v = ln(D / (D + L)),
/// where L is `Step::table_scale`. It is a polynomial in v on each panel, and a power law below the
/// last. Far away psi vanishes like v, and the first panel has that factor built in: the damage of
/// a distant point is a small departure from the uniform state, which no error may swamp.
struct StressTable {
    struct Place {
        std::size_t panel;  ///< `panels()` stands for the power law.
        double x;           ///< On the panel; 0 for the power law.
        double shift;       ///< What the power law adds to psi.
    };

    std::vector<double> edges;     ///< Falling from v = 0.
    std::vector<double> per_half;  ///< 2 over each panel's width.
    std::size_t terms = 0;         ///< In xi.
    std::size_t terms_in_x = 0;
    /// The polynomial in x that multiplies xi^k, at [panel * terms + k].
    std::vector<Polynomial> coefficients;

    [[nodiscard]] std::size_t panels() const { return edges.size() - 1; }

    /// What multiplies a panel's polynomial.
    [[nodiscard]] static double factor(std::size_t panel, double x) {
        return panel == 0 ? 1 - x : 1;
    }

    [[nodiscard]] Place locate(double v, double p) const {
        std::size_t panel = 0;
        while (panel < panels() && v < edges[panel + 1]) {
            ++panel;
        }
        if (panel == panels()) {
            return {panel, 0, -p * (v - edges.back())};
        }
        return {panel, 1 - (edges[panel] - v) * per_half[panel], 0};
    }

    [[nodiscard]] double v(std::size_t panel, double x) const {
        return edges[panel] - (1 - x) / 2 * (edges[panel] - edges[panel + 1]);
    }

    /// One panel's polynomial at one instant.
    [[nodiscard]] Polynomial slice(std::size_t panel, double xi) const {
        Polynomial sum{};
        double power = 1;
        for (std::size_t k = 0; k < terms; ++k, power *= xi) {
            add_scaled(sum, power, coefficients[panel * terms + k]);
        }
        return sum;
    }

    [[nodiscard]] kernels::Table view(double p) const {
        return {coefficients, terms, terms_in_x, edges, per_half, p};
    }

    /// psi at any v.
    [[nodiscard]] double psi(double v, double xi, double p) const {
        const Place place = locate(v, p);
        return factor(place.panel, place.x) * evaluate(slice(place.panel, xi), place.x) +
               place.shift;
    }
};

}  // namespace czsweep::converged

/// Quadrature nodes along the way that the zone's tip has come in one step.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/representation/step.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// The nodes of a mesh that runs back from y, and the state of the step at each.
struct StepQuadrature {
    StepQuadrature(const Step& step, double from, const Mesh& mesh);

    /// Brings the times up to date with the step's rate.
    void retime(const Step& step);

    /// Writes the derivatives of the ages by the step's `log_rate`.
    void differentiate(const Step& step, std::vector<Polynomial>& age_gradients) const;

    [[nodiscard]] std::size_t size() const { return xi.size(); }
    /// The time from the step's start to y, if the mesh reaches that far.
    [[nodiscard]] double duration() const { return age.back(); }

    double y;
    numerics::Slab slab;
    std::span<double> edges;  ///< u: 0, the nodes, and the step's start.
    std::span<double> age;    ///< Of each edge but the first, when the tip is at y.
    std::span<double> xi;
    std::span<double> distance;  ///< Behind y.
    std::span<double> scale;     ///< The table's L.
    std::span<double> log_du;    ///< ln of the quadrature weight.
};

}  // namespace czsweep::converged

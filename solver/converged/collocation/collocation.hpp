/// The equations of one step, and their derivatives.
///
/// At each collocation node the stress table must equal the stress that the zone causes ahead of
/// it, K must vanish, the damage at the tip must be 1, and the crack must either stand or be
/// open by delta_c.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "converged/equations/creep_integral.hpp"
#include "converged/equations/damage_gradient.hpp"
#include "converged/equations/profile.hpp"
#include "converged/equations/zone.hpp"
#include "kernels/matrix_product.hpp"

namespace czsweep::converged {

/// ln S^2 of a stationary crack. It leaves out a sliver beside the crack's tip, where the mesh
/// ends.
[[nodiscard]] inline double stationary_log_span(double y) {
    return y + std::log1p(-1e-9 * std::min(1.0, std::exp(-y)));
}

class Collocation {
public:
    /// Lays the quadrature nodes for a step that is close to `guess`.
    Collocation(SegmentCache& cache, const Step& guess);

    /// Whether those nodes still serve for this state of the step.
    [[nodiscard]] bool suits(const Step& step) const;

    /// The number of equations, and of unknowns.
    [[nodiscard]] std::size_t size() const { return block_ * nodes_->size(); }

    /// Also brings the step's `log_opening` and `opening_shape` up to date. The equations of the
    /// stationary stage hold no creep, and it is left out of these too.
    void residual(Step& step, std::span<double> values);

    /// At the state that `residual` saw last.
    void jacobian(const Step& step, const kernels::Matrix& matrix) const;

    /// Adds `factor * change` to the step's unknowns.
    void shift(Step& step, std::span<const double> change, double factor);

    /// Moves the crack's tip forward at the nodes where it lies behind its earlier place.
    void forbid_healing(Step& step) const;

    /// The largest changes that a vector of the unknowns makes at the collocation nodes.
    struct Sizes {
        double table = 0;
        double log_rate = 0;
        double log_span = 0;
    };
    [[nodiscard]] Sizes measure(const Step& step, std::span<const double> change) const;

    [[nodiscard]] const Rule& nodes() const { return *nodes_; }
    [[nodiscard]] const Zone& zone(std::size_t node) const { return instants_[node].zone; }

    /// These give away what the last `residual` found, and leave the equations unusable.
    [[nodiscard]] std::vector<Profile> take_profiles() { return std::move(profiles_); }
    [[nodiscard]] Zone take_last_zone() { return std::move(instants_.back().zone); }

    /// Whether the last `residual` changed the equation for the crack at some node.
    [[nodiscard]] bool switched() const { return switched_; }

private:
    struct Instant {
        Zone zone;
        std::vector<double> probes;  ///< The distances ahead at the table's nodes.
        double standing_log_span;
        std::vector<double> probe_sums = probes;  ///< f sqrt(distance) there.
        Creep creep{};
        double elastic_opening = 0;
        bool stands = true;
    };

    void crack_residuals(Step& step, std::span<double> values);

    // These are in jacobian.cpp. `rows` are those of one node.
    void add_stress_terms(const Step& step, DamageGradient& gradient, std::size_t node,
                          const kernels::Matrix& rows) const;
    void add_direct_terms(const Step& step, std::size_t node, const kernels::Matrix& rows) const;
    void stress_sensitivities(std::size_t node, const kernels::Matrix& rows) const;
    void spread(const Gradient& gradient, std::span<double> row) const;
    void add_term(std::span<double> row, std::size_t unknown, double factor,
                  const Polynomial& by_coefficient) const;

    // The unknowns are the coefficients of xi^0, then of xi^1, ...; each block holds the table's
    // panels, its power law, the rate and the span. The equations of a node follow that order.
    [[nodiscard]] std::size_t tail_index() const { return block_ - 3; }
    [[nodiscard]] std::size_t rate_index() const { return block_ - 2; }
    [[nodiscard]] std::size_t span_index() const { return block_ - 1; }

    const AcceptedSteps* accepted_;
    const Scheme* scheme_;
    const Rule* nodes_;
    std::size_t block_;
    Polynomial laid_log_rate_;
    Polynomial laid_stretching_;
    bool shifted_ = false;  ///< Since the zones last saw the step.
    bool switched_ = false;
    std::vector<Instant> instants_;
    std::vector<Profile> profiles_;
};

}  // namespace czsweep::converged

/// The equations of one step, and their derivatives.
///
/// At each collocation node the stress table must equal the stress that the zone causes ahead of
/// it, K must vanish, the damage at the tip must be 1, and the crack's tip must meet a
/// `CrackCondition`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "converged/equations/creep_integral.hpp"
#include "converged/equations/damage_gradient.hpp"
#include "converged/equations/profile.hpp"
#include "converged/equations/zone.hpp"
#include "kernels/matrix_product.hpp"

namespace czsweep::converged {

enum class CrackCondition : std::int8_t {
    held,      ///< The crack's tip is where the guess has it.
    timed,     ///< It is where the guess's dt/dy calls for it.
    critical,  ///< It is open by delta_c.
};

class Collocation {
public:
    /// Lays the quadrature nodes for a step that is close to `guess`.
    Collocation(AcceptedPanels& panels, const Step& guess, CrackCondition condition);

    /// Whether those nodes still serve for this state of the step.
    [[nodiscard]] bool suits(const Step& step) const;

    /// The number of equations, and of unknowns.
    [[nodiscard]] std::size_t size() const { return block_ * nodes_->size(); }
    /// About how many terms `residual` sums.
    [[nodiscard]] double work() const;

    /// Also brings the step's openings up to date. The equations of a stationary step hold no
    /// creep, and it is left out of these too.
    void residual(Step& step, std::span<double> values);

    /// At the state that `residual` saw last. `opening_rows` gets the derivatives of ln of the
    /// elastic opening, a row for each node, and then those of the whole opening.
    void jacobian(const Step& step, const kernels::Matrix& matrix,
                  const kernels::Matrix& opening_rows) const;

    /// Adds `factor * change` to the step's unknowns.
    void shift(Step& step, std::span<const double> change, double factor);

    /// The largest changes that a vector of the unknowns makes at the collocation nodes.
    struct Sizes {
        double table = 0;
        double log_rate = 0;
        double kappa = 0;
    };
    [[nodiscard]] Sizes measure(std::span<const double> change) const;

    [[nodiscard]] const Rule& nodes() const { return *nodes_; }
    [[nodiscard]] const Zone& zone(std::size_t node) const { return instants_[node].zone; }

    /// These give away what the last `residual` found, and leave the equations unusable.
    [[nodiscard]] std::vector<Profile> take_profiles() { return std::move(profiles_); }
    [[nodiscard]] Zone take_last_zone() { return std::move(instants_.back().zone); }

private:
    struct Instant {
        Zone zone;
        std::vector<double> probes;               ///< The distances ahead at the table's nodes.
        std::vector<double> probe_sums = probes;  ///< f sqrt(distance) there.
        Creep creep{};
        double elastic_opening = 0;
    };

    void crack_residuals(Step& step, std::span<double> values);

    // These are in jacobian.cpp. `rows` are those of one node.
    [[nodiscard]] Polynomial load_by_rate(const Step& step, std::size_t node) const;
    void add_stress_terms(const Step& step, DamageGradient& gradient, std::size_t node,
                          const kernels::Matrix& rows) const;
    void add_direct_terms(const Step& step, std::size_t node, const kernels::Matrix& rows) const;
    void add_crack_rows(const Step& step, const kernels::Matrix& matrix,
                        const kernels::Matrix& opening_rows) const;
    void stress_sensitivities(std::size_t node, const kernels::Matrix& rows) const;
    void spread(const Gradient& gradient, std::span<double> row) const;
    void add_term(std::span<double> row, std::size_t unknown, double factor,
                  const Polynomial& by_coefficient) const;

    // The unknowns are the coefficients of xi^0, then of xi^1, ...; each block holds the table's
    // panels, its power law, the rate and kappa. The equations of a node follow that order.
    [[nodiscard]] std::size_t tail_index() const { return block_ - 3; }
    [[nodiscard]] std::size_t rate_index() const { return block_ - 2; }
    [[nodiscard]] std::size_t kappa_index() const { return block_ - 1; }

    const AcceptedSteps* accepted_;
    const Scheme* scheme_;
    const Rule* nodes_;
    CrackCondition condition_;
    std::size_t block_;
    Polynomial laid_log_rate_;
    Polynomial laid_kappa_;
    bool shifted_ = false;  ///< Since the zones last saw the step.
    std::vector<Instant> instants_;
    std::vector<Profile> profiles_;
};

}  // namespace czsweep::converged

/// The points of the zone that joined it during the open step, which is the one being solved.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "converged/equations/damage_integral.hpp"
#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

/// The points lie on a mesh that runs back from y. Most of them crowd together, and so gathered
/// nearly the same damage. Such a group is served by interpolation between the damage integrals of
/// a few anchors.
class OpenSegment {
public:
    OpenSegment(const AcceptedSteps& accepted, const Step& open, double y, Mesh mesh);

    /// Brings ages and damage up to date with the step.
    void weigh(const Step& open, const Scheme& scheme);

    /// Writes ln(age) and ln(sigma) at the points, when the tip is at y.
    void read(const Scheme& scheme, std::span<double> log_ages,
              std::span<double> log_stresses) const;

    [[nodiscard]] std::size_t size() const { return points_.size(); }
    [[nodiscard]] const Mesh& mesh() const { return *mesh_; }
    [[nodiscard]] const StepQuadrature& points() const { return points_; }

    /// That of the place y itself.
    [[nodiscard]] const DamageIntegral& first_integral() const { return integrals_.front(); }
    /// The one that is most like a point's own.
    [[nodiscard]] const DamageIntegral& integral_near(std::size_t point) const {
        return integrals_[weights_[point].nearest];
    }

private:
    /// Consecutive points, and the consecutive integrals that serve them.
    struct Group {
        std::size_t first_point;
        std::size_t points;
        std::size_t first_integral;
        std::size_t integrals;
    };

    struct InterpolationWeights {
        Polynomial shares;  ///< Of its group's integrals.
        std::size_t nearest;
    };

    void add_group(const AcceptedSteps& accepted, const Step& open, double from,
                   std::size_t points);

    std::unique_ptr<const Mesh> mesh_;  ///< Too large to move about.
    StepQuadrature points_;
    std::vector<DamageIntegral> integrals_;
    std::vector<Group> groups_;
    std::vector<InterpolationWeights> weights_;
};

}  // namespace czsweep::converged

/// The points of the zone that joined it during one step.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/equations/damage_integral.hpp"
#include "converged/representation/accepted_steps.hpp"

namespace czsweep::converged {

/// The points lie on a mesh that runs back from y. Most of them crowd together, and so have nearly
/// the same past. Such a group is served by interpolation between the pasts of a few anchors.
class ZoneSegment {
public:
    /// `step` follows the first `index` finished steps.
    ZoneSegment(const AcceptedSteps& accepted, std::size_t index, const Step& step, double y,
                Mesh mesh);

    /// Brings ages and pasts up to date with the step.
    void weigh(const Step& step, const Scheme& scheme);

    /// Writes the points' ages, a time `delay` after the tip was at y, and Abel's means at those
    /// ages.
    void read(double delay, std::span<double> ages, std::span<double> means) const;

    [[nodiscard]] std::size_t step() const { return step_; }
    [[nodiscard]] std::size_t size() const { return points_.size(); }
    [[nodiscard]] const Mesh& mesh() const { return mesh_; }
    [[nodiscard]] const StepQuadrature& points() const { return points_; }

    /// The past of the place y itself.
    [[nodiscard]] const DamageIntegral& first_integral() const { return integrals_.front(); }
    /// The past that is most like a point's.
    [[nodiscard]] const DamageIntegral& integral_near(std::size_t point) const {
        return integrals_[blends_[point].nearest];
    }

private:
    /// Consecutive points, and the consecutive pasts that serve them.
    struct Group {
        std::size_t first_point;
        std::size_t points;
        std::size_t first_integral;
        std::size_t pasts;
    };

    struct Blend {
        Polynomial shares;  ///< Of its group's pasts.
        std::size_t nearest;
    };

    void add_group(const AcceptedSteps& accepted, const Step& step, double from,
                   std::size_t points);

    std::size_t step_;
    Mesh mesh_;
    StepQuadrature points_;
    std::vector<DamageIntegral> integrals_;
    std::vector<Group> groups_;
    std::vector<Blend> blends_;
};

}  // namespace czsweep::converged

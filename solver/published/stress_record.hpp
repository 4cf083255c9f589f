/// The stress tables of `Histories::full`, thinned to a bounded size.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <vector>

#include "czsweep/solver.hpp"
#include "published/crack.hpp"
#include "published/stepper.hpp"

namespace czsweep::published {

class StressRecord {
public:
    StressRecord(const Parameters& parameters, const Options& options);

    /// Notes a step that ends at `time`. A landmark is kept whatever the thinning.
    void add(const Trial& trial, double time, Stage stage, bool landmark);

    /// Fills the zone profiles and the point histories.
    void write(Solution& solution);

private:
    struct Step {
        double time;
        double duration;
        double crack_tip;
    };

    /// A node that the profiles show. It is followed from step to step for the sake of its creep.
    struct ProfileNode {
        std::size_t index;  ///< Of the step at which it was the zone's tip.
        CreepMemory memory;
    };

    struct Snapshot {
        std::size_t index;  ///< In `steps_`.
        Trial state;
        std::vector<ProfileNode> shown{};
        std::vector<double> approach{};  ///< The stress at its tip over the steps just before.

        /// The node's index in the state's depths and stresses.
        [[nodiscard]] std::size_t place_of(const ProfileNode& node) const;
        /// At the nodes shown.
        [[nodiscard]] std::vector<double> elastic_openings() const;
    };
    using Shared = std::shared_ptr<Snapshot>;

    /// Every stride-th step of one stage. The stride doubles whenever there are too many.
    struct Sample {
        std::size_t capacity;
        std::size_t stride = 1;
        std::size_t seen = 0;
        std::vector<Shared> kept{};
    };

    void follow_nodes(Snapshot& snapshot) const;
    void note_approach(Snapshot& snapshot) const;
    void write_profile(const Snapshot& snapshot, ZoneProfiles& profiles) const;
    void write_point(const Snapshot& point, const std::vector<Shared>& kept,
                     PointHistories& histories) const;

    double beta_;
    DamageLaw law_;
    CreepLaw creep_;
    const Options* options_;
    std::vector<Step> steps_;
    std::deque<Shared> latest_;
    std::vector<Shared> landmarks_;
    std::array<Sample, 3> samples_{{{128}, {64}, {32}}};  ///< By stage.
};

}  // namespace czsweep::published

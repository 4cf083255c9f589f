/// The stress history of every point ahead of the zone, up to some steps ago, in a size that grows
/// with the logarithm of the number of steps.
///
/// Seen from a distance in both space and time that history is smooth. So the line ahead is cut
/// into panels that widen with distance, and the past into epochs that lengthen with age, and each
/// pair keeps only the weights of an `AgeRule` at the panel's interpolation nodes. Panels are split
/// as the tip comes near, and epochs are merged as they age.
#pragma once

#include <cstddef>
#include <vector>

#include "published/age_rule.hpp"
#include "published/zone.hpp"

namespace czsweep::published {

class DistantPast {
public:
    explicit DistantPast(double beta) : beta_(beta) {}

    /// Extends the past to the time of `zone`, which is `step` after that of the previous call and
    /// `age` before now. The first call gives t = 0. Only points beyond `tip` will be asked for.
    void absorb(const Zone& zone, double step, double age, double tip);

    /// Adds the history of the point at `offset` to a rule in which the last absorbed time has the
    /// given age.
    void add_history(double offset, double age, AgeRule& rule) const;

private:
    /// Offsets from `near` to `far`, which may be infinite. Interpolation is in 1/x.
    struct Panel {
        double near;
        double far;

        [[nodiscard]] double fraction_at(double offset) const;
        [[nodiscard]] double offset_at(double fraction) const;
    };

    struct Epoch {
        double duration;
        std::vector<double> weights;  ///< A row of `lanes` for each node of each panel.
    };

    void refine_panels(double source, double tip);
    void split_panel(std::size_t index);
    void add_epochs(const std::vector<double>& g_new, double step, double age);
    void merge_epochs(double age);

    double beta_;
    std::vector<Panel> panels_;  ///< The farthest first.
    std::vector<Epoch> epochs_;  ///< The oldest first.
    std::vector<double> nodes_;  ///< The offsets of the panels' nodes.
    std::vector<double> g_;      ///< sigma^beta there, at the last absorbed time.
};

}  // namespace czsweep::published

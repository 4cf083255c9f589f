/// The stress history of every point ahead of the zone, up to some steps ago, in a size that grows
/// with the logarithm of the number of steps.
///
/// Seen from a distance in both space and time that history is smooth. So the past is cut into
/// intervals, none longer than its age, and the line ahead into panels that widen with distance
/// from the interval's last tip. Each pair keeps only the weights of an `AgeRule` at the panel's
/// nodes. Intervals are merged as they age. Results stay within about 1e-8 of the plain sums.
#pragma once

#include <vector>

#include "published/age_rule.hpp"
#include "published/panels.hpp"
#include "published/zone.hpp"

namespace czsweep::published {

class CompressedHistory {
public:
    explicit CompressedHistory(double beta) : beta_(beta) {}

    /// Extends the past to the time of `zone`, which is `step` after that of the previous call and
    /// `age` before now. The first call gives t = 0. Only points beyond `tip` will be asked for.
    void append(const Zone& zone, double step, double age, double tip);

    /// Adds the history of the point at `offset` to a rule in which the last appended time has the
    /// given age.
    void add_history(double offset, double age, AgeRule& rule) const;

private:
    struct Interval {
        double duration;
        double source;       ///< The zone's tip at its end.
        PanelTable weights;  ///< In rows of `lanes`.
    };

    void add_intervals(const std::vector<double>& g_new, double source, double step, double age);
    void merge_intervals(double age, double tip);

    double beta_;
    std::vector<Interval> intervals_;  ///< The oldest first.
    PanelTable g_;                     ///< sigma^beta at the last appended time.
};

}  // namespace czsweep::published

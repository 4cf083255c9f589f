/// The crack, its zone and their past: the equations of the published scheme for one step.
#pragma once

#include <deque>
#include <vector>

#include "czsweep/solver.hpp"
#include "published/creep.hpp"
#include "published/creep_field.hpp"
#include "published/stress_history.hpp"
#include "published/zone.hpp"
#include "published/zone_point.hpp"

namespace czsweep::published {

/// The unknowns of a step.
struct Move {
    double step = 0;       ///< t_i - t_(i-1)
    double crack_tip = 0;  ///< The offset a_i - 1, from that of a_(i-1) to that of c_(i-1).
    double advance = 0;    ///< c_i - c_(i-1), above 0.

    bool operator==(const Move&) const = default;
};

/// The state that a move would lead to.
struct Trial {
    Move move;
    std::vector<double> depths;    ///< Of the nodes behind the zone's tip, from the crack tip on.
    std::vector<double> stresses;  ///< At those nodes.
    Zone zone;
    ZonePoint tip_point;
    double closure = 0;  ///< 1 where K = 0.
    double elastic_opening = 0;
    double creep = 0;

    [[nodiscard]] double opening() const { return elastic_opening + creep; }
    [[nodiscard]] double cz_length() const { return depths.front(); }
};

class Crack {
public:
    Crack(const Parameters& parameters, const Options& options);

    /// The offsets a - 1 and c - 1 now.
    [[nodiscard]] double crack_tip() const { return crack_tip_; }
    [[nodiscard]] double cz_tip() const { return nodes_.back().offset; }

    /// The first earlier place of the zone's tip beyond `offset`, for an offset below `cz_tip`.
    [[nodiscard]] double node_after(double offset) const;
    [[nodiscard]] std::size_t zone_nodes() const { return nodes_.size(); }

    /// Evaluates a move. The result holds until the next call. Parts that depend only on unknowns
    /// which have not changed since the last call are not computed again.
    const Trial& attempt(const Move& move);

    /// The closure alone, which spares the creep integral.
    double closure(const Move& move);

    /// Makes the move.
    void commit(const Move& move);

    /// The opening if the crack tip leapt to `offset` in no time. The zone's stress has no time to
    /// change, so K = 0 is restored by a force at the zone's very tip, which closes nothing.
    [[nodiscard]] double opening_after_jump(double offset);

private:
    /// An earlier place of the zone's tip.
    struct Node {
        double offset = 0;
        double age = 0;  ///< Time since it joined the zone.
        ZonePoint point{};
    };

    [[nodiscard]] std::size_t index_after(double offset) const;
    void age_nodes(double step);
    void lay_out(double crack_tip, double advance, Trial& trial) const;

    double beta_;
    DamageLaw law_;
    const Options* options_;
    double crack_tip_ = 0;
    std::deque<Node> nodes_;  ///< From the last one at or behind the crack tip.
    StressHistory history_;
    CreepLaw creep_law_;
    CreepField creep_;

    Trial trial_;
    std::vector<double> g_;  ///< sigma^beta at the nodes and at the new tip, for `trial_`.
    CreepMemory memory_;     ///< Of the last crack tip that was tried.
};

}  // namespace czsweep::published

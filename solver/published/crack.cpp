#include "published/crack.hpp"

#include <algorithm>

#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"
#include "supervision.hpp"

namespace czsweep::published {

Crack::Crack(const Parameters& parameters, const Options& options)
    : beta_(parameters.beta),
      law_(parameters.beta / parameters.b),
      options_(&options),
      nodes_(1),
      history_(parameters.beta),
      creep_law_(parameters),
      creep_(parameters, options) {}

double Crack::node_after(double offset) const {
    return nodes_[index_after(offset)].offset;
}

double Crack::closure(const Move& move) {
    const Move last = trial_.move;
    if (move == last) {
        return trial_.closure;
    }
    stop_if_asked(*options_);
    if (move.step != last.step) {
        age_nodes(move.step);
    }
    if (move.step != last.step || move.advance != last.advance) {
        ZonePoint& tip = trial_.tip_point;
        const double g_before = history_.history(move.advance, move.step, tip.earlier_history());
        g_.back() = tip.join(law_, move.step, g_before);
    }
    trial_.move = move;
    lay_out(move.crack_tip, move.advance, trial_);
    const auto response = trial_.zone.response(trial_.cz_length());
    trial_.closure = response.closure;
    trial_.elastic_opening = response.opening;
    return trial_.closure;
}

const Trial& Crack::attempt(const Move& move) {
    closure(move);
    if (memory_.offset != move.crack_tip) {
        memory_ = creep_.memory_at(move.crack_tip);
    }
    trial_.creep = creep_law_.weights(move.step).after(memory_, trial_.elastic_opening).creep;
    return trial_;
}

void Crack::commit(const Move& move) {
    attempt(move);
    history_.add(trial_.zone, move.step);
    memory_ = {move.crack_tip, trial_.creep, trial_.elastic_opening};
    creep_.add(trial_.zone, creep_law_.weights(move.step), memory_);
    crack_tip_ = move.crack_tip;
    for (Node& node : nodes_) {
        node.age += move.step;
    }
    nodes_.push_back({trial_.zone.tip(), 0, trial_.tip_point});
    while (nodes_[1].offset <= crack_tip_) {
        nodes_.pop_front();
        g_.erase(g_.begin());
    }
    trial_.move = {};
}

double Crack::opening_after_jump(double offset) {
    g_.resize(nodes_.size());
    Trial frozen;
    lay_out(offset, 0, frozen);
    return frozen.zone.response(frozen.cz_length()).opening + creep_.memory_at(offset).creep;
}

std::size_t Crack::index_after(double offset) const {
    const auto behind = [offset](const Node& node) { return node.offset <= offset; };
    return std::partition_point(nodes_.begin(), nodes_.end(), behind) - nodes_.begin();
}

/// Sets `g_` to the nodes' values `step` from now, with room for that of the new tip.
void Crack::age_nodes(double step) {
    g_.assign(kernels::padded(nodes_.size()), 0);
    std::ranges::transform(nodes_, g_.begin(),
                           [step](const Node& node) { return node.age + step; });
    kernels::raise(g_, law_.gamma);
    std::ranges::transform(nodes_, g_, g_.begin(), [&](const Node& node, double age_to_gamma) {
        return node.point.g_after(law_, node.age + step, age_to_gamma);
    });
    g_.resize(nodes_.size() + 1);
}

// With no advance, the last node is the zone's tip.
void Crack::lay_out(double crack_tip, double advance, Trial& trial) const {
    const std::size_t first = index_after(crack_tip);
    const double old_tip = cz_tip();
    trial.depths.assign(1, old_tip - crack_tip + advance);
    for (auto node = nodes_.begin() + static_cast<std::ptrdiff_t>(first); node != nodes_.end();
         ++node) {
        trial.depths.push_back(old_tip - node->offset + advance);
    }
    if (advance > 0) {
        trial.depths.push_back(0);
    }

    std::vector<double>& stresses = trial.stresses;
    stresses.assign(g_.begin() + static_cast<std::ptrdiff_t>(first - 1), g_.end());
    // The crack tip has no history of its own: sigma^beta is interpolated between its neighbours.
    if (const double behind = nodes_[first - 1].offset; crack_tip > behind) {
        const double share = (crack_tip - behind) / (nodes_[first].offset - behind);
        stresses[0] += share * (stresses[1] - stresses[0]);
    }
    stresses.resize(kernels::padded(trial.depths.size()));
    kernels::raise(stresses, 1 / beta_);
    stresses.resize(trial.depths.size());
    trial.zone.assign(old_tip + advance, trial.depths, stresses);
}

}  // namespace czsweep::published

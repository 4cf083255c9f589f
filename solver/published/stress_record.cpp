#include "published/stress_record.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "supervision.hpp"

namespace czsweep::published {
namespace {

/// A point's history has every step this close to the one at which it joins the zone.
constexpr std::size_t close_steps = 32;

/// A profile has the newest nodes and those of the first steps, and at most `inner_nodes` others.
constexpr std::size_t end_nodes = 16;
constexpr std::size_t inner_nodes = 128;

}  // namespace

StressRecord::StressRecord(const Parameters& parameters, const Options& options)
    : beta_(parameters.beta),
      law_(parameters.beta / parameters.b),
      creep_(parameters),
      options_(&options),
      steps_{{0, 0, 0}},
      latest_{std::make_shared<Snapshot>(Snapshot{0, {}})},
      landmarks_{latest_.front()} {}

void StressRecord::add(const Trial& trial, double time, Stage stage, bool landmark) {
    const auto snapshot = std::make_shared<Snapshot>(Snapshot{steps_.size(), trial});
    follow_nodes(*snapshot);
    steps_.push_back({time, trial.move.step, trial.move.crack_tip});
    latest_.push_back(snapshot);
    if (latest_.size() > close_steps + 1) {
        latest_.pop_front();
    }

    Sample& sample = samples_[static_cast<std::size_t>(stage)];
    if (++sample.seen > sample.capacity * sample.stride) {
        for (std::size_t i = 0; i < sample.capacity / 2; ++i) {
            sample.kept[i] = sample.kept[2 * i + 1];
        }
        sample.kept.resize(sample.capacity / 2);
        sample.stride *= 2;
    }
    if (landmark) {
        landmarks_.push_back(snapshot);
    }
    const bool sampled = sample.seen % sample.stride == 0;
    if (sampled) {
        sample.kept.push_back(snapshot);
    }
    if (landmark || sampled) {
        note_approach(*snapshot);
    }
}

void StressRecord::write(Solution& solution) {
    note_approach(*latest_.back());
    std::vector<Shared> kept = landmarks_;
    kept.push_back(latest_.back());
    for (const Sample& sample : samples_) {
        kept.insert(kept.end(), sample.kept.begin(), sample.kept.end());
    }
    std::sort(kept.begin(), kept.end(),
              [](const Shared& left, const Shared& right) { return left->index < right->index; });
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());

    // Where the tables' own key cannot tell two steps apart, the later stands for both.
    for (std::size_t i = 0; i < kept.size(); ++i) {
        const Snapshot& snapshot = *kept[i];
        const bool last = i + 1 == kept.size();
        if (i > 0 && (last || steps_[snapshot.index].time < steps_[kept[i + 1]->index].time)) {
            write_profile(snapshot, solution.zone_profiles);
        }
        if (last || 1 + snapshot.state.zone.tip() < 1 + kept[i + 1]->state.zone.tip()) {
            write_point(snapshot, kept, solution.point_histories);
        }
    }
}

std::size_t StressRecord::Snapshot::place_of(const ProfileNode& node) const {
    return state.depths.size() - 1 - (index - node.index);
}

std::vector<double> StressRecord::Snapshot::elastic_openings() const {
    std::vector<double> values;
    values.reserve(shown.size());
    for (const ProfileNode& node : shown) {
        if (node.index < index) {
            values.push_back(state.depths[place_of(node)]);
        }
    }
    state.zone.to_openings(values);
    values.resize(shown.size());  // The opening at the zone's tip is 0.
    return values;
}

void StressRecord::follow_nodes(Snapshot& snapshot) const {
    const Trial& state = snapshot.state;
    const std::size_t nodes = state.depths.size() - 1;
    const std::size_t stride = std::bit_ceil((nodes + inner_nodes - 1) / inner_nodes);
    for (const ProfileNode& node : latest_.back()->shown) {
        const std::size_t age = snapshot.index - node.index;
        const bool at_an_end = age < end_nodes || node.index < end_nodes;
        if (age < nodes && (at_an_end || node.index % stride == 0)) {
            snapshot.shown.push_back(node);
        }
    }
    if (creep_.acts()) {
        const CreepWeights step_weights = creep_.weights(state.move.step);
        const std::vector<double> openings = snapshot.elastic_openings();
        for (std::size_t i = 0; i < openings.size(); ++i) {
            snapshot.shown[i].memory = step_weights.after(snapshot.shown[i].memory, openings[i]);
        }
    }
    snapshot.shown.push_back({snapshot.index, {state.zone.tip()}});
}

/// For the newest snapshot, while the zones just before it are still at hand.
void StressRecord::note_approach(Snapshot& snapshot) const {
    snapshot.approach.clear();
    const double old_tip = latest_[std::max<std::size_t>(latest_.size(), 2) - 2]->state.zone.tip();
    for (std::size_t i = 0; i + 1 < latest_.size(); ++i) {
        const Zone& zone = latest_[i]->state.zone;
        snapshot.approach.push_back(
            zone.stress_ahead(old_tip - zone.tip() + snapshot.state.move.advance));
    }
}

void StressRecord::write_profile(const Snapshot& snapshot, ZoneProfiles& profiles) const {
    stop_if_asked(*options_);
    const Trial& state = snapshot.state;
    const auto write_row = [&](double offset, double stress, double opening) {
        profiles.time.push_back(steps_[snapshot.index].time);
        profiles.x.push_back(1 + offset);
        profiles.stress.push_back(stress);
        profiles.opening.push_back(opening);
    };
    write_row(state.move.crack_tip, state.stresses.front(), state.opening());
    const std::vector<double> openings = snapshot.elastic_openings();
    for (std::size_t i = 0; i < openings.size(); ++i) {
        const ProfileNode& node = snapshot.shown[i];
        write_row(node.memory.offset, state.stresses[snapshot.place_of(node)],
                  openings[i] + node.memory.creep);
    }
}

void StressRecord::write_point(const Snapshot& point, const std::vector<Shared>& kept,
                               PointHistories& histories) const {
    stop_if_asked(*options_);
    const double offset = point.state.zone.tip();
    const auto write_row = [&](std::size_t index, double stress) {
        histories.x.push_back(1 + offset);
        histories.time.push_back(steps_[index].time);
        histories.stress.push_back(stress);
    };

    const std::size_t first_close = point.index - point.approach.size();
    auto next = kept.begin();
    for (; (*next)->index < first_close; ++next) {
        const Zone& zone = (*next)->state.zone;
        write_row((*next)->index, zone.stress_ahead(offset - zone.tip()));
    }
    for (std::size_t i = 0; i < point.approach.size(); ++i) {
        write_row(first_close + i, point.approach[i]);
    }
    if (point.index > 0) {  // At x = 1 the stress starts infinite.
        write_row(point.index, point.state.stresses.back());
    }
    double age = 0;
    for (std::size_t i = point.index + 1; i < steps_.size() && steps_[i].crack_tip <= offset; ++i) {
        age += steps_[i].duration;
        while ((*next)->index < i) {
            ++next;
        }
        if (i <= point.index + close_steps || (*next)->index == i) {
            write_row(i, std::pow(point.state.tip_point.g_after(law_, age), 1 / beta_));
        }
    }
}

}  // namespace czsweep::published

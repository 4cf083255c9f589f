#include "published/creep_field.hpp"

#include <cmath>

#include "supervision.hpp"

namespace czsweep::published {
namespace {

/// A group repays its making if the crack is at least this many steps from its first tip.
constexpr double least_steps_ahead = 8;

/// A group is kept while it covers this many of the crack's last advances, as the next may be
/// longer.
constexpr double steps_to_cover = 1.5;

constexpr std::size_t zones_between_stop_checks = 128;

}  // namespace

bool remembers_zones(const Parameters& parameters) {
    return CreepLaw(parameters).acts() && std::isfinite(parameters.delta_c);
}

CreepField::CreepField(const Parameters& parameters, const Options& options)
    : remembers_zones_(remembers_zones(parameters)), options_(&options) {}

CreepMemory CreepField::memory_at(double offset) const {
    if (offset == crack_tip_.offset) {
        return crack_tip_;
    }
    CreepMemory memory{offset};
    for (std::size_t j = 0; j < zones_.size();) {
        const auto& [zone, weight, group] = zones_[j];
        if (group && group->covers(offset)) {
            memory.creep += group->opening(offset);
            j += group->size();
            continue;
        }
        if (zone.tip() > offset) {
            memory.elastic_opening = zone.response(zone.tip() - offset).opening;
            memory.creep += weight * memory.elastic_opening;
        }
        if (++j % zones_between_stop_checks == 0) {
            stop_if_asked(*options_);
        }
    }
    return memory;
}

void CreepField::add(const Zone& zone, const CreepWeights& step_weights,
                     const CreepMemory& crack_tip) {
    const double advance = crack_tip.offset - crack_tip_.offset;
    crack_tip_ = crack_tip;
    if (!remembers_zones_) {
        return;
    }
    for (Earlier& earlier : zones_) {
        earlier.weight *= step_weights.of_creep;
        if (earlier.group) {
            earlier.group->fade(step_weights.of_creep);
        }
    }
    if (!zones_.empty()) {
        zones_.back().weight += step_weights.of_old_opening;
    }
    zones_.push_back({zone, step_weights.of_new_opening});
    while (zones_.front().zone.tip() <= crack_tip.offset) {
        zones_.pop_front();
    }
    if (advance > 0) {
        regroup(advance);
    }
}

// The newest zone joins no group: its weight is not yet whole, and its opening is needed alone.
void CreepField::regroup(double advance) {
    const double crack_tip = crack_tip_.offset;
    ZoneGroup* last = nullptr;  // The group that ends just before zone j.
    for (std::size_t j = 0; j + 1 < zones_.size();) {
        auto& [zone, weight, group] = zones_[j];
        if (group && group->covers(crack_tip + steps_to_cover * advance)) {
            last = &*group;
            j += group->size();
            continue;
        }
        group.reset();
        if (last == nullptr || !last->suits(zone)) {
            const bool repays = zone.tip() - crack_tip > least_steps_ahead * advance;
            last = repays ? &group.emplace(zone, crack_tip) : nullptr;
        }
        if (last != nullptr) {
            last->add(zone, weight);
        }
        if (++j % zones_between_stop_checks == 0) {
            stop_if_asked(*options_);
        }
    }
    for (Earlier& earlier : zones_) {
        if (earlier.group) {
            earlier.group->prepare();
        }
    }
}

}  // namespace czsweep::published

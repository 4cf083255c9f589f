#include "published/stress_history.hpp"

#include <algorithm>
#include <array>

#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"

namespace czsweep::published {
namespace {

constexpr std::size_t recent_zones = kernels::lanes;

}  // namespace

StressHistory::StressHistory(double beta) : beta_(beta), compressed_(beta) {
    recent_.reserve(recent_zones);
    recent_.emplace_back();
}

void StressHistory::add(const Zone& zone, double step) {
    const bool full = recent_.size() == recent_zones;
    // Short runs never need the compressed history, so it takes in t = 0 only as that leaves this
    // list.
    const bool starting = full && recent_.back().step == 0;
    if (starting) {
        compressed_.append(recent_.back().zone, 0, 0, zone.tip());
    }
    if (!full) {
        recent_.emplace_back();
    }
    std::rotate(recent_.begin(), recent_.end() - 1, recent_.end());
    recent_.front().zone = zone.far_field();
    recent_.front().step = step;
    if (full) {
        double age = 0;
        for (std::size_t j = 0; j + 1 < recent_.size(); ++j) {
            age += recent_[j].step;
        }
        compressed_.append(recent_.back().zone, recent_.back().step, age, zone.tip());
    }
}

double StressHistory::history(double distance, double step, AgeRule& rule) const {
    const double tip = recent_.front().zone.tip();
    std::array<double, recent_zones> g{};
    for (std::size_t j = 0; j < recent_.size(); ++j) {
        const Zone& zone = recent_[j].zone;
        g[j] = zone.stress_ahead(tip - zone.tip() + distance);
    }
    kernels::raise(g, beta_);

    rule.clear();
    // Steps shrink like a^-b, below the rounding of t itself, so ages are summed from steps.
    double age = step;
    for (std::size_t j = 0; j + 1 < recent_.size(); ++j) {
        rule.add_interval(age, recent_[j].step, g[j], g[j + 1]);
        age += recent_[j].step;
    }
    compressed_.add_history(tip + distance, age, rule);
    return g.front();
}

}  // namespace czsweep::published

#include "converged/marching/earlier_pass.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

/// The rest of the run may add this share of the aim to the error of the rupture time.
constexpr double share_of_aim = 0.25;
/// However little time is left, the accuracy is at least this times the root of the aim.
constexpr double history_factor = 0.15;

}  // namespace

EarlierPass::EarlierPass(const AcceptedSteps& accepted, const PassResult& result) {
    const double rupture_time = result.rupture_time;
    for (const AcceptedStep& each : accepted.steps()) {
        if (each.step.stationary && !std::isnan(result.cz_length_at_delay)) {
            delay_tip_ = each.step.tip(each.step.top);
        }
        if (!each.step.stationary && !std::isnan(rupture_time)) {
            tips_.push_back(each.step.tip(each.step.bottom()));
            const double time = accepted.scheme().model_time(each.end_time - each.duration);
            const double load = accepted.scheme().load.load(each.step.start);
            shares_.push_back(1 + accepted.aim() -
                              std::min(time / rupture_time, load / result.rupture_load));
        }
    }
}

double EarlierPass::accuracy_after(const AcceptedSteps& accepted) const {
    const Step& last = accepted.last();
    const double z = last.tip(last.top);
    const double aim = accepted.aim();
    if (tips_.empty()) {
        return aim;
    }
    const auto next = std::upper_bound(tips_.begin() + 1, tips_.end(), z);
    // An error can also hold a slow crack up, by its share of the time in which the tip would cross
    // the zone, however soon the crack would have run.
    const double zone_time = std::exp(last.log_end_rate() + last.log_span(last.top) - last.top -
                                      std::log(accepted.loading_time_scale()));
    const double share =
        std::max(zone_time, shares_[static_cast<std::size_t>(next - tips_.begin()) - 1]);
    const double loosest = history_factor * std::sqrt(aim);
    return std::max(aim, std::min(share_of_aim * aim / share, loosest));
}

}  // namespace czsweep::converged

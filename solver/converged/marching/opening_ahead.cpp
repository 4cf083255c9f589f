#include "converged/marching/opening_ahead.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "converged/equations/creep_integral.hpp"
#include "converged/equations/profile.hpp"
#include "converged/representation/step_load.hpp"
#include "numerics/root.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// A jump shorter than this is not sought.
constexpr double shortest_jump = 1e-4;
// The places that are tried lie ever further apart, but never so far as to miss much of a dip.
constexpr double stride_growth = 0.4;
constexpr double longest_stride = 0.25;
/// The opening falls at most about this fast with the advance, so a search can start there.
constexpr double steepest_fall = 4;
/// Of a run's end, as a share of the last stride.
constexpr double run_accuracy = 1e-6;
/// A dip counts as none if it would close within this share of the tolerance. Looser tolerances
/// than the second of these get the same passes, and so the same jump.
constexpr double dip_share_of_tolerance = 0.01;
constexpr double loosest_dip_tolerance = 4e-4;

double after(double advance) {
    return advance + std::min(stride_growth * advance, longest_stride);
}

}  // namespace

OpeningAhead::OpeningAhead(const Zone& zone, const AcceptedSteps& accepted, const Step& open)
    : zone_(&zone),
      accepted_(&accepted),
      open_(&open),
      kappa_(open.tips(zone.y()).kappa()),
      at_tip_(opening(0)) {}

double OpeningAhead::opening(double advance) const {
    const Scheme& scheme = accepted_->scheme();
    const double y = zone_->y();
    const Profile profile(
        *zone_, advance > 0 ? Tips::from_kappa(open_->tip(y), kappa_ - advance) : open_->tips(y),
        scheme);
    return std::exp(zone_->log_load()) * profile.crack_opening() +
           (open_->creeps ? creep_at_end(profile, *accepted_, *open_, y).value : 0);
}

double OpeningAhead::log_change(double advance) const {
    const double ratio = opening(advance) / at_tip_;
    if (std::isnan(ratio)) {
        throw RunFailure("the opening ahead of the crack could not be computed");
    }
    return std::log(std::max(ratio, 1e-300));
}

OpeningAhead::Run OpeningAhead::run(double excess) const {
    const auto left = [&](double advance) { return excess + log_change(advance); };
    Run run;
    numerics::Bracket bracket{0, std::min(excess / steepest_fall, longest_stride), excess, 0};
    while ((bracket.at_high = left(bracket.high)) > 0) {
        run.unstable |= bracket.at_high > 2 * excess;
        bracket = {bracket.high, after(bracket.high), bracket.at_high, 0};
    }
    run.advance = numerics::root_in(left, bracket, run_accuracy * (bracket.high - bracket.low))
                      .value_or(bracket.high);
    return run;
}

// Looks ever further ahead, until the opening falls short for good. A rise that stays below the
// barrier is as slight as a dip that does, and may be mere error.
double OpeningAhead::jump(double barrier) const {
    double open_at = 0;
    double peak = 0;
    for (double advance = shortest_jump;; advance = after(advance)) {
        const double here = log_change(advance);
        if (here < -barrier) {
            break;
        }
        open_at = here > 0 ? advance : open_at;
        peak = std::max(peak, here);
    }
    const auto change = [&](double at) { return log_change(at); };
    return peak > barrier ? numerics::find_root(change, open_at, after(open_at)) : 0;
}

std::optional<KnownJump> jump_at_delay(AcceptedPanels& panels, const Step& open) {
    const AcceptedSteps& accepted = panels.accepted();
    const Scheme& scheme = accepted.scheme();
    const double duration = time_until(open, open.top, scheme);
    const model::PathTime now = instant_in(open, duration, scheme);
    // Under a quickly rising load, a moment is a share of the time in which that would double.
    const double time = (accepted.time() + duration) /
                        std::max(1.0, scheme.load.growth_rate(now) * scheme.load.time(now));
    const double log_opening_by_log_time = slope(open.log_opening, open.xi(open.top)) / open.half *
                                           std::exp(std::log(time) - open.log_end_rate());
    const double barrier = dip_share_of_tolerance *
                           std::min(scheme.parameters.tolerance, loosest_dip_tolerance) *
                           log_opening_by_log_time;
    Zone zone = zone_at(panels, open, open.top);
    const double advance = OpeningAhead(zone, accepted, open).jump(barrier);
    if (advance == 0) {
        return std::nullopt;
    }
    const double kappa = open.tips(open.top).kappa() - advance;
    return KnownJump{std::move(zone), Tips::from_kappa(open.tip(open.top), kappa)};
}

}  // namespace czsweep::converged

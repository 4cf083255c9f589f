#include "converged/results/stress_history.hpp"

#include <algorithm>
#include <cmath>

#include "converged/equations/creep_integral.hpp"
#include "converged/results/tip_history.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

constexpr int profiles_per_step = 3;
constexpr int profile_rows = 48;
constexpr int point_rows_per_step = 8;
constexpr std::size_t max_points = 64;
/// Towards the instant at which a point joins the zone, its rows close in by this ratio, from this
/// share of the zone or the step down to the third of these times that.
constexpr double row_ratio = 1.5;
constexpr double outermost_row = 0.9;
constexpr double innermost_row = 1e-4;

/// Places in a step for a point's history: even ones, and more towards one end, from `scale` down.
std::vector<double> graded_places(const Step& step, double end, double scale) {
    std::vector<double> places = row_places(step, point_rows_per_step);
    for (double offset = scale; std::abs(offset) > innermost_row * std::abs(scale);
         offset /= row_ratio) {
        places.push_back(end + offset);
    }
    std::sort(places.begin(), places.end());
    places.erase(std::unique(places.begin(), places.end()), places.end());
    return places;
}

void add_point(PointHistories& histories, const AcceptedSteps& accepted, std::size_t index) {
    const Scheme& scheme = accepted.scheme();
    const std::vector<AcceptedStep>& steps = accepted.steps();
    const Step& own = steps[index].step;
    const double z = own.tip(own.top);
    const double x = std::sqrt(1 + z);
    double latest = 0;
    const auto add = [&](double time, double stress) {
        latest = std::max(latest, time);
        histories.x.push_back(x);
        histories.time.push_back(latest);
        histories.stress.push_back(stress);
    };
    const auto time_at = [&](std::size_t i, double elapsed) {
        return scheme.model_time((i > 0 ? steps[i - 1].end_time : 0) + elapsed);
    };
    const auto zone_scale = [&](const Step& step, double y) {
        return outermost_row * std::min({step.length(), 1.0, step.span(y) / std::exp(y)});
    };

    add(0, model::corners_of(scheme.parameters).front().load * x / std::sqrt(z));
    for (std::size_t i = 0; i <= index; ++i) {
        const Step& step = steps[i].step;
        for (const double y : i == index
                                  ? graded_places(step, step.top, -zone_scale(step, step.top))
                                  : row_places(step, point_rows_per_step)) {
            const double distance =
                i == index ? -std::exp(own.top) * std::expm1(y - own.top) : z - step.tip(y);
            add(time_at(i, time_until(step, y, scheme)),
                distance > 0 ? step.load(y) * x * step.f_ahead(distance, y, scheme.damage.p)
                             : own.tip_stress(y));
        }
    }

    const DamageIntegral integral(accepted, index, own, own.top);
    const DamageDistribution& damage = integral.distribution();
    double age = 0;
    double behind = 0;
    for (std::size_t i = index + 1; i < steps.size(); ++i) {
        const Step& step = steps[i].step;
        const bool graded = i == index + 1 && !step.starts_stage;
        for (const double y :
             graded ? graded_places(step, step.bottom(), zone_scale(step, step.bottom()))
                    : row_places(step, point_rows_per_step)) {
            if (behind - std::exp(y) * std::expm1(step.bottom() - y) > step.span(y) &&
                !step.stationary) {
                return;
            }
            const double elapsed = time_until(step, y, scheme);
            // The stress is not resolved in the first instants, as the mesh ends there.
            if (age + elapsed > damage.ages[scheme.damage_tail.size()]) {
                add(time_at(i, elapsed), std::exp(damage.log_stress(age + elapsed, scheme).value));
            }
        }
        age += steps[i].duration;
        behind += steps[i].extent;
    }
}

}  // namespace

void record_profiles(ZoneProfiles& profiles, AcceptedPanels& panels, const Step& open) {
    const AcceptedSteps& accepted = panels.accepted();
    const Scheme& scheme = accepted.scheme();
    for (const double y : row_places(open, profiles_per_step)) {
        const double time = scheme.model_time(accepted.time() + time_until(open, y, scheme));
        // Steps can be shorter than the rounding of t, and a time names its profile.
        if (!profiles.time.empty() && time <= profiles.time.back()) {
            continue;
        }
        const Tips tips = open.tips(y);
        const Zone zone = zone_at(panels, open, y);
        const Profile whole(zone, tips, scheme);
        for (int row = profile_rows; row >= 0; --row) {
            // Even in s, which crowds the rows towards the tip.
            const double share = std::pow(static_cast<double>(row) / profile_rows, 2);
            const double from_crack = (1 - share) * tips.span;
            const Tips place{tips.crack + from_crack, share * tips.span};
            const bool at_crack = row == profile_rows && open.stationary;
            const double x = at_crack ? 1 : std::sqrt(std::max(1.0, place.a_squared()));
            double stress = open.tip_stress(y);
            double opening = 0;
            if (row > 0) {
                const Profile outer(zone, place, scheme);
                stress = open.load(y) * outer.edge_stress();
                opening = open.load(y) * whole.opening(from_crack, place.span) +
                          (open.creeps ? creep_at_end(outer, accepted, open, y).value : 0);
            }
            profiles.time.push_back(time);
            profiles.x.push_back(x);
            profiles.stress.push_back(stress);
            // Beside the tip the opening is smaller than its error.
            profiles.opening.push_back(std::max(opening, 0.0));
        }
    }
}

PointHistories point_histories(const AcceptedSteps& accepted, const Options& options) {
    PointHistories histories;
    const std::size_t count = accepted.steps().size();
    const std::size_t stride = (count + max_points - 1) / max_points;
    for (std::size_t index = (count - 1) % stride; index < count; index += stride) {
        stop_if_asked(options);
        add_point(histories, accepted, index);
    }
    return histories;
}

}  // namespace czsweep::converged

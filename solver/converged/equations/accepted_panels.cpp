#include "converged/equations/accepted_panels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "converged/equations/damage_integral.hpp"

namespace czsweep::converged {
namespace {

/// Enough for every node of a step.
constexpr std::size_t kept_readings = 2 * max_terms;
/// In y; see `length_for`.
constexpr double deepest_length = 25;

}  // namespace

double length_for(const Step& step, double y, double reach) {
    const double length = std::min(y - step.bottom(), deepest_length);
    const double share = reach / std::exp(y);
    return share < 1 ? std::min(length, -std::log1p(-share)) : length;
}

AcceptedPanel::AcceptedPanel(const AcceptedSteps& accepted, std::size_t step, const Panel& map)
    : step_(step), map_(map) {
    const Scheme& scheme = accepted.scheme();
    const Step& own = accepted.steps()[step].step;
    std::vector<double> edges = {map.u(-1)};
    for (const double x : scheme.gauss.nodes) {
        edges.push_back(map.u(x));
    }
    std::vector<double> ages(scheme.gauss.size());
    kernels::integrate_exponential(rate_behind(own, own.top), edges, ages);
    const double first_age = time_behind(own, own.top, edges.front(), scheme);

    storage_.reserve(ages.size());
    points_.reserve(ages.size());
    for (std::size_t i = 0; i < ages.size(); ++i) {
        const double u = edges[i + 1];
        points_.push_back({u, scheme.gauss.weights[i] * map.slope(u),
                           -std::exp(own.top) * std::expm1(-u), first_age + ages[i],
                           keep(DamageIntegral(accepted, step, own, own.top - u).distribution())});
    }
}

DamageDistribution AcceptedPanel::keep(DamageDistribution damage) {
    numerics::Slab& slab = storage_.emplace_back(2 * damage.ages.size());
    for (std::span<const double>* column : {&damage.ages, &damage.weights}) {
        const std::span<double> copy = slab.take(column->size());
        std::ranges::copy(*column, copy.begin());
        *column = copy;
    }
    return damage;
}

void AcceptedPanel::read(double delay, std::span<const double> log_ages, const Scheme& scheme,
                         std::span<double> log_stresses, std::span<double> slopes) {
    const double reach = scheme.resolution.taylor_reach * (delay + points_.front().age);
    auto near = std::find_if(readings_.begin(), readings_.end(), [&](const Reading& reading) {
        return std::abs(delay - reading.delay) < reach;
    });
    if (near == readings_.end()) {
        if (readings_.size() == kept_readings) {
            readings_.erase(readings_.begin());
        }
        near = readings_.insert(readings_.end(), {delay, {}, {}});
        for (std::size_t i = 0; i < points_.size(); ++i) {
            near->log_ages[i] = log_ages[i];
            near->log_stresses[i] = points_[i].damage.log_stress(delay + points_[i].age, scheme);
        }
    }
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const auto [value, slope, curvature] = near->log_stresses[i];
        const double change = log_ages[i] - near->log_ages[i];
        log_stresses[i] = value + change * (slope + change * curvature / 2);
        slopes[i] = slope + change * curvature;
    }
}

std::shared_ptr<AcceptedPanel> AcceptedPanels::panel(const Key& key, const Panel& map) {
    Entry& entry = kept_[key];
    if (!entry.panel) {
        entry.panel = std::make_shared<AcceptedPanel>(*accepted_, std::get<0>(key), map);
    }
    entry.used = accepted_->steps().size();
    return entry.panel;
}

std::vector<AcceptedPanels::Part> AcceptedPanels::behind(const Step& open, double y, double reach) {
    const Scheme& scheme = accepted_->scheme();
    const std::size_t count = accepted_->steps().size();
    if (std::exchange(kept_accuracy_, scheme.resolution.accuracy) != scheme.resolution.accuracy) {
        kept_.clear();
    }
    std::erase_if(kept_, [&](const auto& each) { return each.second.used + 1 < count; });
    // A step must not depend on which stationary steps before it were taken from another run.
    if (open.stationary || accepted_->last().stationary) {
        for (auto& [key, entry] : kept_) {
            entry.panel->forget_readings();
        }
    }

    std::vector<Part> parts;
    double distance = 0;
    for (const StepOffset& offset :
         accepted_->offsets_from(open, y, time_until(open, y, scheme), count)) {
        if (distance >= reach) {
            break;
        }
        const AcceptedStep& finished = accepted_->steps()[offset.index];
        const Step& step = finished.step;
        Grading grading = grading_at(step, step.top, scheme);
        // The crack's tip may lie in any of these panels, and interpolation needs them narrow.
        grading.width /= 2;
        // The stress is singular at a gap in time, but too thin a layer carries no force.
        const double thinnest = scheme.resolution.tip_depth * offset.distance / std::exp(step.top);
        const double gap = std::min(std::max(offset.gap, thinnest), finished.far_gap);
        const double needed = length_for(step, step.top, reach - distance);

        const std::size_t first = parts.size();
        double edge = length_for(step, step.top, HUGE_VAL);
        for (int place = 0;; ++place) {
            const double width = panel_width(std::log(edge), false, grading);
            const double least_gap = edge / std::expm1(width);
            const bool last = least_gap <= gap;
            const double inner = last ? 0 : edge * std::exp(-width);
            if (inner < needed) {
                const Panel map{inner, last ? least_gap : inner, width / 2, width / 2};
                parts.push_back({panel({offset.index, place, last}, map), distance, offset.age});
            }
            if (last) {
                break;
            }
            edge = inner;
        }
        std::reverse(parts.begin() + static_cast<std::ptrdiff_t>(first), parts.end());
        distance += finished.extent;
    }
    return parts;
}

}  // namespace czsweep::converged

#include "converged/equations/zone_segment.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "kernels/damage_sums.hpp"

namespace czsweep::converged {
namespace {

constexpr std::size_t largest_group = 64;

/// How far back from y one group may reach. A past varies with the tip's place, with its speed, and
/// with the step's polynomials.
double group_reach(const Step& step, double y, const Scheme& scheme) {
    return scheme.resolution.anchor_reach /
           std::max({1.0, std::abs(step.acceleration(y)), 0.5 / step.half});
}

}  // namespace

ZoneSegment::ZoneSegment(const AcceptedSteps& accepted, std::size_t index, const Step& step,
                         double y, Mesh mesh)
    : step_(index), mesh_(std::move(mesh)), points_(step, y, mesh_) {
    const Scheme& scheme = accepted.scheme();
    const std::vector<double>& u = mesh_.u;
    integrals_.reserve(size() + scheme.anchors.size());
    groups_.reserve(size());
    blends_.reserve(size());
    for (std::size_t first = 0; first < size(); first = blends_.size()) {
        const double from = first == 0 ? 0 : u[first];
        const double to = from + group_reach(step, y - from, scheme);
        std::size_t points = 1;
        while (points < largest_group && first + points < size() && u[first + points] <= to) {
            ++points;
        }
        if (first == 0 || points > scheme.anchors.size() + 1) {
            add_group(accepted, step, from, points);
        } else {
            groups_.push_back({first, 1, integrals_.size(), 1});
            blends_.push_back({{1}, integrals_.size()});
            integrals_.emplace_back(accepted, index, step, y - from);
        }
    }
}

void ZoneSegment::add_group(const AcceptedSteps& accepted, const Step& step, double from,
                            std::size_t points) {
    const Rule& anchors = accepted.scheme().anchors;
    const std::span<const double> u = std::span(mesh_.u).subspan(blends_.size(), points);
    const double half = (u.back() - from) / 2;
    groups_.push_back({blends_.size(), points, integrals_.size(), anchors.size()});
    for (const double each : u) {
        Blend& blend = blends_.emplace_back();
        for (std::size_t j = 0; j < anchors.size(); ++j) {
            blend.shares[j] = evaluate(anchors.basis[j], (each - from) / half - 1);
        }
        const auto largest = std::max_element(blend.shares.begin(), blend.shares.end());
        blend.nearest =
            integrals_.size() + static_cast<std::size_t>(largest - blend.shares.begin());
    }
    for (const double x : anchors.nodes) {
        integrals_.emplace_back(accepted, step_, step, points_.y - (from + half * (1 + x)));
    }
}

void ZoneSegment::weigh(const Step& step, const Scheme& scheme) {
    points_.retime(step);
    for (DamageIntegral& past : integrals_) {
        past.weigh(step, scheme);
    }
}

void ZoneSegment::read(double delay, std::span<double> ages, std::span<double> means) const {
    for (std::size_t i = 0; i < size(); ++i) {
        ages[i] = delay + points_.age[i];
        means[i] = 0;
    }
    std::array<double, largest_group> sums{};
    for (const Group& group : groups_) {
        for (std::size_t j = 0; j < group.pasts; ++j) {
            const DamageIntegral& past = integrals_[group.first_integral + j];
            kernels::pole_sums(past.weights(), past.ages(),
                               ages.subspan(group.first_point, group.points), sums);
            const double per_total = 1 / past.total();
            for (std::size_t i = 0; i < group.points; ++i) {
                const std::size_t point = group.first_point + i;
                means[point] += blends_[point].shares[j] * sums[i] * per_total;
            }
        }
    }
}

}  // namespace czsweep::converged

#include "converged/equations/open_segment.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "kernels/damage_sums.hpp"
#include "kernels/elementwise.hpp"
#include "model/uniform_state.hpp"

namespace czsweep::converged {
namespace {

constexpr std::size_t largest_group = 64;

/// How far back from y one group may reach. Damage varies with the tip's place, with its speed, and
/// with the step's polynomials.
double group_reach(const Step& step, double y, const Scheme& scheme) {
    return scheme.resolution.anchor_reach /
           std::max({1.0, std::abs(step.acceleration(y)), 0.5 / step.half});
}

}  // namespace

OpenSegment::OpenSegment(const AcceptedSteps& accepted, const Step& open, double y, Mesh mesh)
    : mesh_(std::make_unique<Mesh>(std::move(mesh))), points_(open, y, *mesh_) {
    const Scheme& scheme = accepted.scheme();
    const auto& u = mesh_->u;
    integrals_.reserve(size() / 2);
    groups_.reserve(size());
    weights_.reserve(size());
    for (std::size_t first = 0; first < size(); first = weights_.size()) {
        const double from = first == 0 ? 0 : u[first];
        const double to = from + group_reach(open, y - from, scheme);
        std::size_t points = 1;
        while (points < largest_group && first + points < size() && u[first + points] <= to) {
            ++points;
        }
        if (first == 0 || points > scheme.anchors.size() + 1) {
            add_group(accepted, open, from, points);
        } else {
            groups_.push_back({first, 1, integrals_.size(), 1});
            weights_.push_back({{1}, integrals_.size()});
            integrals_.emplace_back(accepted, accepted.steps().size(), open, y - from);
        }
    }
}

void OpenSegment::add_group(const AcceptedSteps& accepted, const Step& open, double from,
                            std::size_t points) {
    const Rule& anchors = accepted.scheme().anchors;
    const std::span<const double> u(&mesh_->u[weights_.size()], points);
    const double half = (u.back() - from) / 2;
    groups_.push_back({weights_.size(), points, integrals_.size(), anchors.size()});
    for (const double each : u) {
        auto& [shares, nearest] = weights_.emplace_back();
        for (std::size_t j = 0; j < anchors.size(); ++j) {
            shares[j] = evaluate(anchors.basis[j], (each - from) / half - 1);
        }
        const auto largest = std::max_element(shares.begin(), shares.end());
        nearest = integrals_.size() + static_cast<std::size_t>(largest - shares.begin());
    }
    for (const double x : anchors.nodes) {
        integrals_.emplace_back(accepted, accepted.steps().size(), open,
                                points_.y - (from + half * (1 + x)));
    }
}

void OpenSegment::weigh(const Step& open, const Scheme& scheme) {
    points_.retime(open);
    for (DamageIntegral& integral : integrals_) {
        integral.weigh(open, scheme);
    }
}

void OpenSegment::read(const Scheme& scheme, std::span<double> log_ages,
                       std::span<double> log_stresses) const {
    const std::span<double> means = log_stresses.first(size());
    std::fill(means.begin(), means.end(), 0.0);
    const double now = first_integral().distribution().uniform_time;
    std::array<double, largest_group> sums{};
    std::array<double, largest_group> uniform_sums{};
    for (const Group& group : groups_) {
        const std::span<const double> ages = points_.age.subspan(group.first_point, group.points);
        for (std::size_t i = 0; now > 0 && i < group.points; ++i) {
            const double age = scheme.model_time(ages[i]);
            const double joined = group.integrals == 1
                                      ? integrals_[group.first_integral].distribution().uniform_time
                                      : now - age;
            uniform_sums[i] = model::UniformAbelSum(scheme.damage, joined, age).value;
        }
        for (std::size_t j = 0; j < group.integrals; ++j) {
            const DamageDistribution& damage = integrals_[group.first_integral + j].distribution();
            kernels::pole_sums(damage.weights, damage.ages, ages, sums);
            const double per_total = 1 / damage.total;
            for (std::size_t i = 0; i < group.points; ++i) {
                const std::size_t point = group.first_point + i;
                means[point] += weights_[point].shares[j] *
                                (sums[i] + damage.uniform_power * uniform_sums[i]) * per_total;
            }
        }
    }
    // Far from the solution, interpolation can make a mean negative.
    for (double& mean : means) {
        mean = std::max(mean, 1e-300);
    }
    std::copy_n(points_.age.begin(), size(), log_ages.begin());
    kernels::apply_log(means);
    kernels::apply_log(log_ages.first(size()));
    for (std::size_t i = 0; i < size(); ++i) {
        log_stresses[i] = scheme.damage.log_zone_stress(means[i], log_ages[i] + scheme.log_unit);
    }
}

}  // namespace czsweep::converged

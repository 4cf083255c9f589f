#include "converged/step.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace czsweep::converged {
namespace {

/// Cuts the way from y back to the step's start into intervals over which the rate varies little.
std::vector<double> edges_until(const Step& step, double y, const Scheme& scheme) {
    const double length = y - step.bottom();
    const double gap = 1 / (1 + std::abs(step.acceleration(y)));
    Mesh mesh{{}, {0}, {0}};
    append_graded(mesh, 0, length, gap, grading_at(step, y, scheme), scheme.gauss);
    mesh.u.push_back(length);
    return std::move(mesh.u);
}

}  // namespace

void lay_table(Step& step, const Scheme& scheme) {
    const Resolution& resolution = scheme.resolution;
    StressTable& table = step.ahead;
    // With L above S^2 the stress is analytic in the whole strip |Im v| < pi.
    const double early = step.log_span(step.bottom());
    const double late = step.log_span(step.top);
    table.log_scale = {(late + early) / 2 + std::log(1.5), (late - early) / 2};

    // Early in a stage the tip has a scale of its own: the distance that it has come.
    const double y = step.opens_stage ? step.top : step.bottom();
    const double core = std::min(0.0, y - step.log_span(y)) + scheme.core;
    const double depth = core + std::log(resolution.tip_depth);
    table.edges = {0};
    while (table.edges.back() > depth) {
        const double widening = std::clamp(1 + (core - table.edges.back()) / 8, 1.0, 2.0);
        table.edges.push_back(table.edges.back() - resolution.table_width * widening);
    }
    const double shrink = depth / table.edges.back();
    for (double& edge : table.edges) {
        edge *= shrink;
    }
    table.per_half.clear();
    for (std::size_t panel = 0; panel < table.panels(); ++panel) {
        table.per_half.push_back(2 / (table.edges[panel] - table.edges[panel + 1]));
    }
    table.terms = step.opens_stage ? 1 : resolution.step_nodes;
    table.coefficients.assign((table.panels() + 1) * table.terms, Polynomial{});
}

Grading grading_at(const Step& step, double y, const Scheme& scheme) {
    const double width = scheme.resolution.panel_width;
    const double zone = std::min(0.0, step.log_span(y) - y);
    // Where the tip speeds up, dt/dy grows exponentially towards the past.
    const double fall = -std::min(step.acceleration(y), step.acceleration(step.bottom()));
    const double unbounded = std::numeric_limits<double>::infinity();
    return {width, zone + scheme.core - 2,
            fall > 0 ? std::max(2 * width / fall, step.length() / 64) : unbounded};
}

std::vector<double> ages_behind(const Step& step, double y, std::span<const double> u) {
    std::vector<double> edges(u.size() + 1);
    std::copy(u.begin(), u.end(), edges.begin() + 1);
    std::vector<double> ages(u.size());
    kernels::integrate_exponential(rate_behind(step, y), edges, ages);
    return ages;
}

Polynomial time_gradient(const Step& step, double y, double near, double far) {
    return kernels::exponential_moments(rate_behind(step, y), std::array{near, far},
                                        std::array{1.0});
}

double time_until(const Step& step, double y, const Scheme& scheme) {
    if (y <= step.bottom()) {
        return 0;
    }
    const std::vector<double> edges = edges_until(step, y, scheme);
    std::vector<double> ages(edges.size() - 1);
    kernels::integrate_exponential(rate_behind(step, y), edges, ages);
    return ages.back();
}

Polynomial time_until_gradient(const Step& step, double y, const Scheme& scheme) {
    const std::vector<double> edges = edges_until(step, y, scheme);
    return kernels::exponential_moments(rate_behind(step, y), edges,
                                        std::vector<double>(edges.size() - 1, 1.0));
}

}  // namespace czsweep::converged

#include "converged/representation/step.hpp"

#include <algorithm>
#include <limits>

namespace czsweep::converged {

void lay_table(Step& step, const Scheme& scheme) {
    const Resolution& resolution = scheme.resolution;
    StressTable& table = step.ahead;
    // With L above S^2 the stress is analytic in the whole strip |Im v| < pi.
    const double early = step.log_span(step.bottom());
    const double late = step.log_span(step.top);
    table.log_scale = {(late + early) / 2 + std::log(1.5), (late - early) / 2};

    // Early in a stage the tip has a scale of its own: the distance that it has come.
    const double y = step.starts_stage ? step.top : step.bottom();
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
    table.terms = step.starts_stage ? 1 : resolution.step_nodes;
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

double time_until(const Step& step, double y, const Scheme& scheme) {
    if (y <= step.bottom()) {
        return 0;
    }
    // The nodes of a graded mesh cut the way into intervals over which the rate varies little.
    const double length = y - step.bottom();
    const double gap = 1 / (1 + std::abs(step.acceleration(y)));
    Mesh mesh{{}, {0}, {0}};
    append_graded(mesh, 0, length, gap, grading_at(step, y, scheme), scheme.gauss);
    mesh.u.push_back(length);
    kernels::integrate_exponential(rate_behind(step, y), mesh.u, mesh.du);
    return mesh.du.back();
}

}  // namespace czsweep::converged

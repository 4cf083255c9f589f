#include "converged/representation/step.hpp"

#include <algorithm>
#include <limits>

namespace czsweep::converged {
namespace {

/// The meshes end short of a stationary crack's tip, which lies at y = -inf, by this share of the
/// zone or of the crack.
constexpr double stationary_gap = 1e-9;
/// With L above S^2 the stress is analytic in the whole strip |Im v| < pi. L is this many spans, so
/// that it stays above while Newton's method changes the span.
constexpr double table_scale_margin = 1.5;
/// A mesh's panels start to widen so far below the core, in ln(distance).
constexpr double mesh_core_margin = 2;
/// Below this gamma the meshes follow the tip's acceleration in full; above it, less and less.
constexpr double sensitive_gamma = 0.1;
/// Bounds the number of panels where dt/dy is steep.
constexpr double most_panels = 64;

}  // namespace

Tips Step::tips(double y) const {
    if (!stationary) {
        return Tips::from_kappa(tip(y), evaluate(kappa, xi(y)));
    }
    const double z = tip(y);
    const double crack = stationary_gap * std::min(1.0, z);
    return {crack, z - crack};
}

// From kappa = ln S^2 + ln c^2 - ln a^2.
double Step::crack_advance(double y) const {
    if (stationary) {
        return 0;
    }
    const Tips now = tips(y);
    return now.log_span_by_kappa() *
           (1 + now.span / now.c_squared() - now.span * slope(kappa, xi(y)) / (half * std::exp(y)));
}

Polynomial fit_over_way(const std::function<double(double)>& function) {
    static const Rule rule = chebyshev_rule(max_terms);
    Polynomial values{};
    for (std::size_t i = 0; i < rule.size(); ++i) {
        values[i] = function(std::expm1(starting_length * (1 + rule.nodes[i]) / 2) /
                             std::expm1(starting_length));
    }
    return rule.fit(values);
}

const Polynomial& steady_advance() {
    static const Polynomial shares = fit_over_way([](double share) { return share; });
    return shares;
}

Polynomial steady_path(double first, double last) {
    Polynomial path{first};
    add_scaled(path, last - first, steady_advance());
    return path;
}

bool starts_with_jump(const Step& step, const Step& before) {
    constexpr double rounding = 1e-7;
    return step.starts_stage && !step.stationary &&
           evaluate(step.kappa, -1) < before.tips(before.top).kappa() - rounding;
}

void lay_table(Step& step, const Scheme& scheme) {
    const Resolution& resolution = scheme.resolution;
    const double first = step.starts_stage && step.stage > 0 ? step.top : step.bottom();
    const double early =
        step.stationary ? step.log_tip(first) : evaluate(step.kappa, step.xi(first));
    const double late = step.stationary ? step.log_tip(step.top) : evaluate(step.kappa, 1);
    step.table_kappa = {(late + early) / 2 + std::log(table_scale_margin), (late - early) / 2};

    // Early in a stage the tip has a scale of its own: the distance that it has come.
    const double y = step.starts_stage ? step.top : step.bottom();
    const double core = std::min(0.0, y - step.log_span(y)) + scheme.resolution.core;
    const double depth = core + std::log(resolution.tip_depth);
    StressTable& table = step.ahead;
    table.edges = {0};
    while (table.edges.back() > depth) {
        table.edges.push_back(table.edges.back() -
                              resolution.table_width * widening(core - table.edges.back()));
    }
    const double shrink = depth / table.edges.back();
    for (double& edge : table.edges) {
        edge *= shrink;
    }
    table.per_half.clear();
    for (std::size_t panel = 0; panel < table.panels(); ++panel) {
        table.per_half.push_back(2 / (table.edges[panel] - table.edges[panel + 1]));
    }
    table.terms = collocation_nodes(step, scheme).size();
    table.terms_in_x = scheme.table.size();
    table.coefficients.assign((table.panels() + 1) * table.terms, Polynomial{});
}

Grading grading_at(const Step& step, double y, const Scheme& scheme) {
    const double width = scheme.resolution.panel_width;
    const double zone = std::min(0.0, step.log_span(y) - y);
    // Where the tip speeds up, dt/dy grows exponentially towards the past.
    const double fall = -std::min(step.acceleration(y), step.acceleration(step.bottom()));
    const double unbounded = std::numeric_limits<double>::infinity();
    // The ages bend over where u passes 1 / acceleration. A time varies like the power 1 / gamma of
    // a damage, so for a small gamma that bend must be resolved too.
    const double steepness = std::max(std::abs(step.acceleration(y)), fall) *
                             std::min(1.0, sensitive_gamma / scheme.damage.gamma);
    const double bend = -std::log(std::max(1.0, steepness));
    return {width, std::min(zone + scheme.resolution.core, bend) - mesh_core_margin, bend,
            fall > 0 ? std::max(2 * width / fall, step.length() / most_panels) : unbounded};
}

double time_behind(const Step& step, double y, double length, const Scheme& scheme) {
    if (length <= 0) {
        return 0;
    }
    // The nodes of a graded mesh cut the way into intervals over which the rate varies little.
    const double gap = 1 / (1 + std::abs(step.acceleration(y)));
    Mesh mesh{{}, {0}, {0}};
    append_graded(mesh, 0, length, gap, grading_at(step, y, scheme), scheme.gauss);
    mesh.u.push_back(length);
    kernels::integrate_exponential(rate_behind(step, y), {mesh.u.data(), mesh.u.size()},
                                   {mesh.du.data(), mesh.du.size()});
    return mesh.du.back();
}

}  // namespace czsweep::converged

#include "converged/representation/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "kernels/elementwise.hpp"
#include "numerics/gauss.hpp"

namespace czsweep::converged {
namespace {

/// Gauss's rule on [-1, 1] for the weight (1 + x)^exponent.
Rule jacobi_rule(std::size_t n, double exponent) {
    auto [nodes, weights] = numerics::gauss_jacobi(n, exponent);
    return {std::move(nodes), std::move(weights), {}};
}

std::vector<Polynomial> lagrange_basis(std::span<const double> nodes) {
    std::vector<Polynomial> basis(nodes.size(), Polynomial{1});
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        for (std::size_t j = 0; j < nodes.size(); ++j) {
            for (std::size_t k = max_terms; j != i && k-- > 0;) {
                const double lower = k > 0 ? basis[i][k - 1] : 0;
                basis[i][k] = (lower - nodes[j] * basis[i][k]) / (nodes[i] - nodes[j]);
            }
        }
    }
    return basis;
}

/// The width of the panel that ends at this value of ln(gap + u).
double panel_width(double top, bool outermost, const Grading& grading) {
    // Where gap + u passes 1, exponentials of u set in, and they need narrow panels. So does the
    // outermost panel, because the crack's tip may cut it.
    const double widening = std::clamp(1 + (grading.core - top) / 8, 1.0, 2.0);
    const double width = grading.width * (outermost || top > 0 ? 0.5 : widening);
    if (std::isinf(grading.max_span)) {
        return width;
    }
    const double share = grading.max_span * std::exp(-top);
    return share < 1 ? std::min(width, -std::log1p(-share)) : width;
}

}  // namespace

Polynomial Rule::fit(std::span<const double> values) const {
    Polynomial sum{};
    for (std::size_t i = 0; i < basis.size(); ++i) {
        add_scaled(sum, values[i], basis[i]);
    }
    return sum;
}

Rule gauss_rule(std::size_t n) {
    Rule rule = jacobi_rule(n, 0);
    if (n <= max_terms) {
        rule.basis = lagrange_basis(rule.nodes);
    }
    return rule;
}

Rule radau_rule(std::size_t n) {
    Rule rule{numerics::jacobi_zeros(n - 1, 1, 0), {}, {}};
    rule.nodes.push_back(1);
    rule.basis = lagrange_basis(rule.nodes);
    return rule;
}

Rule chebyshev_rule(std::size_t n) {
    Rule rule;
    for (std::size_t i = 0; i < n; ++i) {
        const double share = static_cast<double>(i) / static_cast<double>(n - 1);
        rule.nodes.push_back(-std::cos(std::numbers::pi * share));
    }
    rule.basis = lagrange_basis(rule.nodes);
    return rule;
}

Rule power_rule(std::size_t n, double exponent) {
    Rule rule = jacobi_rule(n, exponent);
    for (std::size_t i = 0; i < n; ++i) {
        rule.weights[i] /= 2 * std::pow(1 + rule.nodes[i], exponent);
        rule.nodes[i] = (1 + rule.nodes[i]) / 2;
    }
    return rule;
}

double Panel::u(double x) const {
    return start + gap * std::expm1(middle + half * x);
}

double Panel::x(double u) const {
    return (std::log1p((u - start) / gap) - middle) / half;
}

void append_graded(Mesh& mesh, double start, double end, double gap, const Grading& grading,
                   const Rule& gauss) {
    // Lay panels from the far end inwards, then shrink them all so that they fit exactly.
    const double range = std::log1p((end - start) / gap);
    const double top = std::log(gap) + range;
    const std::size_t first_panel = mesh.panels.size();
    mesh.panels.reserve(first_panel + 12);
    double covered = 0;
    while (covered < range) {
        const double width = panel_width(top - covered, covered == 0, grading);
        mesh.panels.push_back({start, gap, 0, width / 2});
        covered += width;
    }
    const std::span<Panel> panels = std::span(mesh.panels).subspan(first_panel);
    std::reverse(panels.begin(), panels.end());

    const std::size_t first_node = mesh.u.size();
    const std::size_t size = first_node + panels.size() * gauss.size();
    mesh.u.reserve(size + 1);
    mesh.u.resize(size);
    mesh.du.resize(size);
    double edge = 0;
    std::size_t node = first_node;
    for (Panel& panel : panels) {
        panel.half *= range / covered;
        panel.middle = edge + panel.half;
        edge += 2 * panel.half;
        for (const double x : gauss.nodes) {
            mesh.u[node++] = panel.middle + panel.half * x;
        }
    }
    kernels::apply_expm1(std::span(mesh.u).subspan(first_node));

    node = first_node;
    for (const Panel& panel : panels) {
        for (const double weight : gauss.weights) {
            mesh.u[node] = start + gap * mesh.u[node];
            mesh.du[node] = weight * panel.stretch(mesh.u[node]);
            ++node;
        }
    }
}

}  // namespace czsweep::converged

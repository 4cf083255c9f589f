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

}  // namespace

Polynomial Rule::fit(std::span<const double> values) const {
    Polynomial sum{};
    for (std::size_t i = 0; i < basis.size(); ++i) {
        add_scaled(sum, values[i], basis[i]);
    }
    return sum;
}

StieltjesRule::StieltjesRule(const Rule& for_g, const Rule& for_f) {
    const std::vector<double>& nodes = for_g.nodes;
    // Lagrange's polynomial and its slope, by the product rule.
    const auto basis = [&](std::size_t i, double x) {
        std::pair<double, double> product{1, 0};
        for (std::size_t k = 0; k < nodes.size(); ++k) {
            if (k != i) {
                const double per_gap = 1 / (nodes[i] - nodes[k]);
                product = {product.first * (x - nodes[k]) * per_gap,
                           (product.second * (x - nodes[k]) + product.first) * per_gap};
            }
        }
        return product;
    };
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        at_low.push_back(basis(i, -1).first);
        at_high.push_back(basis(i, 1).first);
    }
    for (std::size_t j = 0; j < for_f.size(); ++j) {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const auto [value, slope] = basis(i, for_f.nodes[j]);
            interpolation.push_back(value);
            weights.push_back(for_f.weights[j] * slope);
        }
    }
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

double widening(double depth) {
    // Widening sooner or further saves nodes, but makes the equations of short steps noisy.
    constexpr double doubling_depth = 5;
    constexpr double most_widening = 2.5;
    return std::clamp(1 + depth / doubling_depth, 1.0, most_widening);
}

double panel_width(double top, bool outermost, const Grading& grading) {
    const double depth = std::min({grading.core - top, top - grading.floor - 2 * grading.width,
                                   grading.least_depth + grading.fading * (grading.core - top)});
    // The outermost panel is narrow too, because the crack's tip may lie in it.
    const double width = grading.width * (outermost || top > grading.bend ? 0.5 : widening(depth));
    if (std::isinf(grading.max_span)) {
        return width;
    }
    const double share = grading.max_span * std::exp(-top);
    return share < 1 ? std::min(width, -std::log1p(-share)) : width;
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
    if (!(range >= 0 && range < HUGE_VAL)) {
        throw DegenerateMesh();
    }
    const double top = std::log(gap) + range;
    const std::size_t first_panel = mesh.panels.size();
    double covered = 0;
    while (covered < range) {
        const double width = panel_width(top - covered, covered == 0, grading);
        mesh.panels.push_back({start, gap, 0, width / 2});
        covered += width;
    }
    const std::span<Panel> panels =
        std::span(mesh.panels.data(), mesh.panels.size()).subspan(first_panel);
    std::reverse(panels.begin(), panels.end());

    const std::size_t first_node = mesh.u.size();
    const std::size_t size = first_node + panels.size() * gauss.size();
    mesh.u.resize(size, boost::container::default_init);
    mesh.du.resize(size, boost::container::default_init);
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
    kernels::apply_expm1(std::span(mesh.u.data(), size).subspan(first_node));

    node = first_node;
    for (const Panel& panel : panels) {
        for (const double weight : gauss.weights) {
            mesh.u[node] = start + gap * mesh.u[node];
            mesh.du[node] = weight * panel.slope(mesh.u[node]);
            ++node;
        }
    }
}

}  // namespace czsweep::converged

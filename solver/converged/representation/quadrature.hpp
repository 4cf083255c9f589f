/// Quadrature and interpolation rules, and meshes graded towards a singularity.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "converged/representation/polynomial.hpp"

namespace czsweep::converged {

/// Rising nodes and their weights.
struct Rule {
    std::vector<double> nodes;
    std::vector<double> weights;
    /// Lagrange's basis, for rules on [-1, 1] with at most `max_terms` nodes.
    std::vector<Polynomial> basis;

    [[nodiscard]] std::size_t size() const { return nodes.size(); }
    /// The polynomial that takes these values at the nodes.
    [[nodiscard]] Polynomial fit(std::span<const double> values) const;
};

/// Gauss and Legendre's rule on [-1, 1].
[[nodiscard]] Rule gauss_rule(std::size_t n);

/// Radau's nodes on [-1, 1], the last of them at 1. They serve for interpolation only.
[[nodiscard]] Rule radau_rule(std::size_t n);

/// The extreme points of Chebyshev's polynomial on [-1, 1]. They serve for interpolation only.
[[nodiscard]] Rule chebyshev_rule(std::size_t n);

/// A rule on [0, 1] for functions that are x^exponent times a polynomial. The weights apply to
/// the whole function.
[[nodiscard]] Rule power_rule(std::size_t n, double exponent);

/// How to cut a range of ln(gap + u) into panels.
struct Grading {
    double width;     ///< Of a panel, in the logarithm.
    double core;      ///< Below this logarithm errors fade, so the panels widen.
    double max_span;  ///< Bound on a panel's length in u.
};

/// One panel of a graded mesh: u = start + gap * expm1(middle + half * x) for x in [-1, 1].
struct Panel {
    double start;
    double gap;
    double middle;
    double half;

    [[nodiscard]] double u(double x) const;
    [[nodiscard]] double x(double u) const;
    /// du/dx at the given u.
    [[nodiscard]] double stretch(double u) const { return (u - start + gap) * half; }
};

/// A quadrature on a range of u, with its nodes in rising order.
struct Mesh {
    std::vector<Panel> panels;
    std::vector<double> u;
    std::vector<double> du;
};

/// Adds Gauss panels on [start, end] that resolve a singularity at u = start - gap.
void append_graded(Mesh& mesh, double start, double end, double gap, const Grading& grading,
                   const Rule& gauss);

}  // namespace czsweep::converged

/// Quadrature and interpolation rules, and meshes graded towards a singularity.
#pragma once

#include <boost/container/small_vector.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "converged/representation/polynomial.hpp"
#include "supervision.hpp"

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

/// For integrals of the form int f dg over [-1, 1]. It takes g to be the polynomial through its
/// values at the nodes of one Gauss rule, and f from the nodes of another, which may be finer.
struct StieltjesRule {
    StieltjesRule(const Rule& for_g, const Rule& for_f);

    [[nodiscard]] std::size_t g_size() const { return at_low.size(); }
    [[nodiscard]] std::size_t f_size() const { return weights.size() / g_size(); }

    /// Weights that extrapolate g to -1 and to 1.
    std::vector<double> at_low;
    std::vector<double> at_high;
    /// The weight of g[i] in g at the node j of f, at [j * g_size + i].
    std::vector<double> interpolation;
    /// The weight of f[j] g[i] in the integral, likewise.
    std::vector<double> weights;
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
    double bend;      ///< Above this logarithm exponentials of u set in, so the panels narrow.
    double max_span;  ///< Bound on a panel's length in u.
    /// For damage: errors do not fade towards this logarithm, so the panels narrow again there.
    double floor = -HUGE_VAL;
    /// For damage: the depth counts as `least_depth + fading * depth` at most.
    double least_depth = HUGE_VAL;
    double fading = 0;
};

/// Errors fade towards the tip, so a panel that lies `depth` below the core, in the logarithm, is
/// this many times as wide as others.
[[nodiscard]] double widening(double depth);

/// The width of the panel that ends at this value of ln(gap + u).
[[nodiscard]] double panel_width(double top, bool outermost, const Grading& grading);

/// One panel of a graded mesh: u = start + gap * expm1(middle + half * x) for x in [-1, 1].
struct Panel {
    double start;
    double gap;
    double middle;
    double half;

    [[nodiscard]] double u(double x) const;
    [[nodiscard]] double x(double u) const;
    /// du/dx at the given u.
    [[nodiscard]] double slope(double u) const { return (u - start + gap) * half; }
};

/// A quadrature on a range of u, with its nodes in rising order.
// NOLINTNEXTLINE(bugprone-exception-escape): moving an array never asks for too large a size.
struct Mesh {
    /// A run makes thousands of meshes, and most fit in this without an allocation.
    template <class Value, std::size_t usual_size>
    using Array = boost::container::small_vector<Value, usual_size>;

    Array<Panel, 12> panels;
    Array<double, 80> u;
    Array<double, 80> du;
};

/// A step that is far from any solution can call for a mesh of no finite size.
class DegenerateMesh : public RunFailure {
public:
    DegenerateMesh() : RunFailure("the converged solver met a zone of no finite size") {}
};

/// Adds Gauss panels on [start, end] that resolve a singularity at u = start - gap.
void append_graded(Mesh& mesh, double start, double end, double gap, const Grading& grading,
                   const Rule& gauss);

}  // namespace czsweep::converged

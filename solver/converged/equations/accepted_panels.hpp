/// The part of the zone that accepted steps have left behind the tip.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "converged/equations/damage_distribution.hpp"
#include "converged/representation/accepted_steps.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {

/// How far back from y the tip was `reach` behind, at most as far as the step's start. Of the run's
/// first step, which has no start to speak of, a share of 1e-11 is left out.
[[nodiscard]] double length_for(const Step& step, double y, double reach);

/// One Gauss panel of points that joined the zone in an accepted step. Their damage is final, so
/// their stress depends on the time alone. Newton's method asks for nearly the same times over and
/// over, and so do whole steps of a fast crack. These get a Taylor series about an earlier reading.
class AcceptedPanel {
public:
    struct Point {
        double u;
        double du;
        double distance;  ///< Behind the step's end.
        double age;       ///< At the step's end.
        DamageDistribution damage;
    };

    AcceptedPanel(const AcceptedSteps& accepted, std::size_t step, const Panel& map);

    [[nodiscard]] std::size_t step() const { return step_; }
    [[nodiscard]] const Panel& map() const { return map_; }
    [[nodiscard]] const std::vector<Point>& points() const { return points_; }

    /// Writes ln(sigma) and its derivative by ln(age), a time `delay` after the step's end, at
    /// which the points have these ln(age).
    void read(double delay, std::span<const double> log_ages, const Scheme& scheme,
              std::span<double> log_stresses, std::span<double> slopes);
    void forget_readings() { readings_.clear(); }

private:
    struct Reading {
        double delay;
        Polynomial log_ages;
        std::array<AgeSeries, max_terms> log_stresses;
    };

    /// Copies the arrays into `storage_`.
    [[nodiscard]] DamageDistribution keep(DamageDistribution damage);

    std::size_t step_;
    Panel map_;
    std::vector<numerics::Slab> storage_;
    std::vector<Point> points_;
    std::vector<Reading> readings_;
};

/// Makes the panels of accepted steps, and keeps those that can serve again.
///
/// A step's panels have fixed edges, which close in on its end. A view from further away only
/// merges the innermost ones. So the quadrature's error hardly changes from one step to the next,
/// and a step that crosses a millionth of the zone still sees the change that it makes.
class AcceptedPanels {
public:
    explicit AcceptedPanels(const AcceptedSteps& accepted) : accepted_(&accepted) {}

    struct Part {
        std::shared_ptr<AcceptedPanel> panel;
        double distance;  ///< From its step's end to the start of the open step.
        double age;       ///< Of its step's end, at the start of the open step.
    };

    /// Panels, latest first, that cover `reach` behind the start of the open step and serve for any
    /// tip from y on.
    [[nodiscard]] std::vector<Part> behind(const Step& open, double y, double reach);

    [[nodiscard]] const AcceptedSteps& accepted() const { return *accepted_; }

private:
    /// The step, the panel's place counted from the step's start, and whether it reaches the end.
    using Key = std::tuple<std::size_t, int, bool>;
    struct Entry {
        std::shared_ptr<AcceptedPanel> panel;
        std::size_t used;  ///< The number of accepted steps when it last served.
    };

    [[nodiscard]] std::shared_ptr<AcceptedPanel> panel(const Key& key, const Panel& map);

    const AcceptedSteps* accepted_;
    std::map<Key, Entry> kept_;
    double kept_accuracy_ = 0;  ///< Of the scheme that made them.
};

}  // namespace czsweep::converged

#include "converged/equations/creep_integral.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "converged/equations/opening_shape.hpp"
#include "kernels/elementwise.hpp"
#include "numerics/slab.hpp"

namespace czsweep::converged {
namespace {

/// The elastic opening of one point x at several instants.
struct OpeningHistory {
    explicit OpeningHistory(std::size_t size) : slab(8 * size), instants(size) {}

    /// Fills in the instants from `first` on, which lie in one step. They come with `xi`, and with
    /// c^2 / x^2 - 1 in `log_reach`.
    void fill(const Step& step, std::size_t first, std::size_t count, double x_squared,
              const Scheme& scheme) const;

    numerics::Slab slab;
    std::size_t instants;
    std::span<double> xi = slab.take(instants);
    std::span<double> log_reach = slab.take(instants);   ///< ln(c^2 / x^2).
    std::span<double> log_ratio = slab.take(instants);   ///< ln(c^2 / a^2).
    std::span<double> span_share = slab.take(instants);  ///< S^2 / c^2.
    std::span<double> rho = slab.take(instants);
    std::span<double> at_crack = slab.take(instants);  ///< The opening at the crack's tip then.
    std::span<double> opening = slab.take(instants);
    std::span<double> by_log_rho = slab.take(instants);
};

// The columns hold the arguments of exponentials and logarithms first.
void OpeningHistory::fill(const Step& step, std::size_t first, std::size_t count, double x_squared,
                          const Scheme& scheme) const {
    const auto part = [&](std::span<double> column) { return column.subspan(first, count); };
    for (std::size_t i = first; i < first + count; ++i) {
        log_ratio[i] = step.stationary ? step.log_tip(step.y(xi[i])) : evaluate(step.kappa, xi[i]);
        at_crack[i] = evaluate(step.log_elastic_opening, xi[i]);
    }
    kernels::apply_exp(part(log_ratio));
    kernels::apply_exp(part(at_crack));
    for (std::size_t i = first; i < first + count; ++i) {
        log_ratio[i] /= step.stationary ? 1 : x_squared * (1 + log_reach[i]);
        span_share[i] = log_ratio[i] / (1 + log_ratio[i]);
    }
    kernels::apply_log1p(part(log_ratio));
    kernels::apply_log1p(part(log_reach));
    for (std::size_t i = first; i < first + count; ++i) {
        rho[i] = std::sqrt(log_reach[i] / log_ratio[i]);
    }
    if (step.creeps) {
        evaluate_shape(step.opening_shape, part(xi), part(rho), scheme, part(opening),
                       part(by_log_rho));
    } else {
        // Too little time had passed for the shape to matter, so a rough one serves.
        std::ranges::copy(part(rho), part(opening).begin());
        std::ranges::fill(part(by_log_rho), 1.0);
    }
    for (std::size_t i = first; i < first + count; ++i) {
        opening[i] *= at_crack[i];
        by_log_rho[i] *= at_crack[i] * rho[i];
    }
}

/// Of the profile's end, when the zone's tip was at each of its points; and last, now.
OpeningHistory history_of_end(const Profile& profile, const AcceptedSteps& accepted,
                              const Step& open, double y) {
    const std::size_t size = profile.points().size();
    const double x_squared = profile.tips().a_squared();
    const double least_reach = 1e-16 * std::min(1.0, profile.tips().span / x_squared);
    OpeningHistory history(size + 1);
    for (std::size_t first = 0, end = 0; first < size; first = end) {
        const std::size_t index = profile.step_of(first);
        const Step& step = index == accepted.steps().size() ? open : accepted.steps()[index].step;
        for (; end < size && profile.step_of(end) == index; ++end) {
            history.xi[end] = step.xi(profile.points().y[end]);
            history.log_reach[end] = std::max(profile.from_crack(end) / x_squared, least_reach);
        }
        history.fill(step, first, end - first, x_squared, accepted.scheme());
    }
    history.xi[size] = open.xi(y);
    history.log_reach[size] = profile.tips().span / x_squared;
    history.fill(open, size, 1, x_squared, accepted.scheme());
    return history;
}

/// A panel is refined if its error in the creep may pass this share of the accuracy.
constexpr double refinement_share = 0.3;

double weighted_sum(std::span<const double> weights, std::span<const double> values) {
    return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
}

std::span<const double> row_of(const std::vector<double>& table, std::size_t j,
                               const StieltjesRule& rule) {
    return std::span(table).subspan(j * rule.g_size(), rule.g_size());
}

double integral(const StieltjesRule& rule, std::span<const double> f, std::span<const double> g) {
    double sum = 0;
    for (std::size_t j = 0; j < rule.f_size(); ++j) {
        sum += f[j] * weighted_sum(row_of(rule.weights, j, rule), g);
    }
    return sum;
}

struct PanelNodes {
    std::span<const double> log_times;
    std::span<const double> openings;
    std::span<double> weights;  ///< Of the openings in the creep.
    std::span<double>
        by_log_age;  ///< Comes as the derivative of J, and leaves as that of the creep.
};

/// Adds -int (J - 1) du over a panel, given J - 1 at its nodes.
void add_panel(const StieltjesRule& rule, std::span<const double> gains, const PanelNodes& nodes) {
    for (std::size_t j = 0; j < rule.f_size(); ++j) {
        const std::span<const double> row = row_of(rule.weights, j, rule);
        for (std::size_t i = 0; i < row.size(); ++i) {
            nodes.weights[i] -= gains[j] * row[i];
        }
        nodes.by_log_age[j] *= -weighted_sum(row, nodes.openings);
    }
}

/// The same, with J from the finer nodes of this rule.
void add_refined_panel(const StieltjesRule& rule, const model::CreepLaw& law,
                       const PanelNodes& nodes) {
    numerics::Slab slab(3 * rule.f_size());
    const std::span<double> log_times = slab.take(rule.f_size());
    const std::span<double> gains = slab.take(rule.f_size());
    const std::span<double> by_log_age = slab.take(rule.f_size());
    for (std::size_t j = 0; j < rule.f_size(); ++j) {
        log_times[j] = weighted_sum(row_of(rule.interpolation, j, rule), nodes.log_times);
    }
    law.evaluate(log_times, gains, by_log_age);
    add_panel(rule, gains, {log_times, nodes.openings, nodes.weights, by_log_age});
    std::ranges::fill(nodes.by_log_age, 0.0);
    for (std::size_t j = 0; j < rule.f_size(); ++j) {
        const std::span<const double> row = row_of(rule.interpolation, j, rule);
        for (std::size_t i = 0; i < row.size(); ++i) {
            nodes.by_log_age[i] += by_log_age[j] * row[i];
        }
    }
}

/// Turns derivatives by ln(age) of the points into those by the open step's `log_rate`. The
/// derivatives of ln(age) are the means of xi^k over the time since the point joined.
Polynomial by_log_rate(const Profile& profile, const AcceptedSteps& accepted,
                       std::span<const double> xi, std::span<const double> by_log_age) {
    const std::span<const double> log_ages = profile.points().log_age;
    Polynomial sum{};
    Polynomial means = powers(xi[0]);
    std::size_t last = 0;  // Of the open step's points so far.
    for (std::size_t i = 0; i < log_ages.size(); ++i) {
        const double kept = std::exp(log_ages[last] - log_ages[i]);
        if (profile.step_of(i) < accepted.steps().size()) {
            add_scaled(sum, kept * by_log_age[i], means);
            continue;
        }
        const Polynomial in_xi = powers((xi[last] + xi[i]) / 2);
        for (std::size_t k = 0; k < max_terms; ++k) {
            means[k] = kept * means[k] + (1 - kept) * in_xi[k];
        }
        add_scaled(sum, by_log_age[i], means);
        last = i;
    }
    return sum;
}

}  // namespace

bool creep_matters(const AcceptedSteps& accepted, const Step& open) {
    const Scheme& scheme = accepted.scheme();
    if (!scheme.creep.creeps()) {
        return false;
    }
    // Newton's method may lengthen the step, so the guess of its time gets a wide margin.
    constexpr double margin = 30;
    constexpr double negligible_share = 0.01;
    const double time = accepted.time() + margin * time_until(open, open.top, scheme);
    return (!accepted.steps().empty() && accepted.last().creeps) ||
           scheme.creep.creep(std::log(time) + scheme.log_unit) >
               negligible_share * accepted.aim() / std::max(1.0, scheme.damage.b);
}

// By parts, the creep is int (J(age) - 1) du over the point's history. J is bounded and u is
// smooth, so this holds even where all of J's rise lies between two nodes. Within a panel u is the
// polynomial through its nodes. Between panels it can step, as it does where the crack has jumped.
Creep creep_at_end(const Profile& profile, const AcceptedSteps& accepted, const Step& open,
                   double y) {
    const Scheme& scheme = accepted.scheme();
    const std::span<const double> log_ages = profile.points().log_age;
    const std::size_t size = log_ages.size();
    const std::size_t panels = profile.parents() / scheme.gauss.size();
    const auto rules_of = [&](std::size_t panel) -> const Scheme::CreepRules& {
        return scheme.creep_rules[panel + 1 < panels ? 0 : 1];
    };
    const OpeningHistory then = history_of_end(profile, accepted, open, y);

    // J - 1 at the points, and then at the panels' edges.
    numerics::Slab slab(3 * (size + panels + 1) + size + 1);
    const std::span<double> log_times = slab.take(size + panels + 1);
    const std::span<double> gains = slab.take(log_times.size());
    const std::span<double> by_log_age = slab.take(log_times.size());
    std::copy(log_ages.begin(), log_ages.end(), log_times.begin());
    log_times[size] = log_ages[0];
    for (std::size_t panel = 0; panel < panels; ++panel) {
        log_times[size + panel + 1] = weighted_sum(rules_of(panel).plain.at_high,
                                                   log_ages.subspan(panel * scheme.gauss.size()));
    }
    for (double& log_time : log_times) {
        log_time += scheme.log_unit;
    }
    scheme.creep.evaluate(log_times, gains, by_log_age);

    // The creep is the sum of the weights times the openings.
    const std::span<double> weights = slab.take(size + 1);
    weights[size] = gains[size];
    const double allowed = refinement_share * scheme.resolution.accuracy /
                           std::max(1.0, scheme.damage.b) * then.opening[size] *
                           (1 + gains[size + panels] / 2);
    double opening_before = then.opening[size];
    for (std::size_t panel = 0; panel < panels; ++panel) {
        const StieltjesRule& plain = rules_of(panel).plain;
        const std::size_t first = panel * scheme.gauss.size();
        const auto part = [&](std::span<double> all) { return all.subspan(first, plain.g_size()); };
        const PanelNodes nodes{part(log_times), part(then.opening), part(weights),
                               part(by_log_age)};
        const double near = gains[size + panel];
        const double far = gains[size + panel + 1];
        for (std::size_t i = 0; i < plain.g_size(); ++i) {
            nodes.weights[i] = far * plain.at_high[i] - near * plain.at_low[i];
        }
        // The rise of J is known, so the plain rule can be tested on it.
        const double missed =
            std::abs(integral(plain, nodes.by_log_age, nodes.log_times) - (far - near));
        if (missed * std::abs(nodes.openings.front() - nodes.openings.back()) < allowed) {
            add_panel(plain, part(gains), nodes);
        } else {
            add_refined_panel(rules_of(panel).fine, scheme.creep, nodes);
        }
        // The step at the panel's near edge counts with the point before it.
        by_log_age[std::max<std::size_t>(first, 1) - 1] +=
            by_log_age[size + panel] *
            (opening_before - weighted_sum(plain.at_low, nodes.openings));
        opening_before = weighted_sum(plain.at_high, nodes.openings);
    }

    Creep creep;
    const double span_share = profile.tips().span / profile.tips().c_squared();
    for (std::size_t i = 0; i <= size; ++i) {
        const double by_log_rho_squared = weights[i] * then.by_log_rho[i] / 2;
        creep.value += weights[i] * then.opening[i];
        creep.by_own_kappa += by_log_rho_squared * span_share / then.log_reach[i];
        if (i == size || profile.step_of(i) == accepted.steps().size()) {
            const Polynomial in_xi = powers(then.xi[i]);
            add_scaled(creep.by_kappa, -by_log_rho_squared * then.span_share[i] / then.log_ratio[i],
                       in_xi);
            add_scaled(creep.by_log_elastic_opening, weights[i] * then.opening[i], in_xi);
        }
    }
    creep.by_log_rate = by_log_rate(profile, accepted, then.xi, by_log_age);
    return creep;
}

void add_stationary_creep(Step& open, std::span<const Profile> profiles,
                          const Polynomial& rate_change, const AcceptedSteps& accepted) {
    const Scheme& scheme = accepted.scheme();
    const Rule& nodes = collocation_nodes(open, scheme);
    open.creeps = true;
    open.opening_shape = fit_opening_shape(profiles, nodes, scheme);
    Polynomial log_openings{};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        const Profile& profile = profiles[node];
        const Creep creep = creep_at_end(profile, accepted, open, open.y(nodes.nodes[node]));
        log_openings[node] =
            std::log(std::exp(evaluate(open.log_elastic_opening, nodes.nodes[node])) + creep.value +
                     dot(creep.by_log_rate, rate_change));
    }
    open.log_opening = nodes.fit(log_openings);
}

}  // namespace czsweep::converged

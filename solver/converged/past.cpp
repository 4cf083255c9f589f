#include "converged/past.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/collocation_sums.hpp"
#include "kernels/elementwise.hpp"

namespace czsweep::converged {

// Abel's equation gives sigma^beta = sinc(pi gamma) age^-gamma <age / (age + r)>, where the mean
// is over the damage.
double Damage::log_stress(double age, const Scheme& scheme) const {
    const double mean = kernels::pole_sum(weights, ages, age) / total;
    return (scheme.log_sinc + std::log(mean)) / scheme.parameters.beta -
           (std::log(age) + scheme.log_unit) / scheme.parameters.b;
}

double Damage::stress_slope(double age, const Scheme& scheme) const {
    constexpr double nudge = 1e-5;
    return (log_stress(age * (1 + nudge), scheme) - log_stress(age, scheme)) / nudge;
}

Past::Past(const Chronicle& chronicle, std::size_t count, const Step& own, double y) : y_(y) {
    const Scheme& scheme = chronicle.scheme();
    log_factor_ = std::log(scheme.gamma) + scheme.gamma * scheme.log_unit +
                  scheme.parameters.beta / 2 * std::log1p(own.origin + std::exp(y));
    lay_own_nodes(own, scheme);
    weigh_own(own, scheme);

    const std::vector<Sighting> sightings = chronicle.look_back(own, y, own_time_, count);
    std::vector<const Passage*> passages(count);
    std::size_t older = 0;
    for (const Sighting& sighting : sightings) {
        const FinishedStep& finished = chronicle.steps()[sighting.index];
        if (matters(finished, sighting, scheme)) {
            passages[sighting.index] = &finished.passage(sighting.gap, scheme);
            older += passages[sighting.index]->age.size();
        }
    }
    older_ages_.reserve(older);
    log_weights_.reserve(known_.size() + older);
    for (const Sighting& sighting : sightings) {
        if (const Passage* passage = passages[sighting.index]) {
            add_passage(*passage, chronicle.steps()[sighting.index].step.ahead, sighting, scheme);
        }
    }
    damage_.ages.resize(log_weights_.size());
    damage_.weights.resize(log_weights_.size());
    total_up(scheme);
}

/// Whether a step adds any damage to speak of. For large b most steps do not.
bool Past::matters(const FinishedStep& finished, const Sighting& sighting,
                   const Scheme& scheme) const {
    // No point of the step was closer, or later, than its end, and f < 1 / sqrt(distance).
    const double log_bound =
        log_factor_ - scheme.parameters.beta / 2 * std::log(sighting.distance) +
        finished.log_duration + (scheme.gamma - 1) * std::log(own_time_ + sighting.age);
    return log_bound > scheme.log_negligible;
}

void Past::lay_own_nodes(const Step& own, const Scheme& scheme) {
    const double z = std::exp(y_);
    const double length = y_ - own.bottom();
    const double tail = std::min({own.tail_distance(y_) / z, length, 0.01});
    Mesh mesh;
    mesh.u.reserve(96);
    mesh.du.reserve(96);
    for (std::size_t i = 0; i < scheme.past_tail.size(); ++i) {
        mesh.u.push_back(tail * scheme.past_tail.nodes[i]);
        mesh.du.push_back(tail * scheme.past_tail.weights[i]);
    }
    append_graded(mesh, tail, length, tail, grading_at(own, y_, scheme), scheme.gauss);

    const std::size_t size = mesh.u.size();
    const double per_half = 1 / own.half;
    const double top_xi = own.xi(y_);
    xi_.resize(size);
    x_.resize(size);
    known_.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
        xi_[i] = top_xi - mesh.u[i] * per_half;
        x_[i] = -mesh.u[i];
        known_[i] = own.ahead.log_scale[0] + own.ahead.log_scale[1] * xi_[i];
    }
    // x_ holds the distance, then v, then the place on the panel; known_ starts as the scale.
    kernels::apply_expm1(x_);
    kernels::apply_exp(known_);
    for (std::size_t i = 0; i < size; ++i) {
        x_[i] *= -z;
    }
    kernels::table_coordinates(0, x_, known_, x_, known_);
    kernels::apply_log(mesh.du);
    runs_.reserve(own.ahead.edges.size());
    for (std::size_t i = 0; i < size; ++i) {
        const StressTable::Place place = own.ahead.locate(x_[i], scheme.p);
        x_[i] = place.x;
        known_[i] =
            log_factor_ + mesh.du[i] + scheme.parameters.beta * (place.shift - known_[i] / 2);
        if (runs_.empty() || runs_.back().panel != place.panel) {
            runs_.push_back({place.panel, i, 0});
        }
        ++runs_.back().size;
    }
    u_ = std::move(mesh.u);
    u_.insert(u_.begin(), 0);
    u_.push_back(length);
}

void Past::add_passage(const Passage& passage, const StressTable& table, const Sighting& sighting,
                       const Scheme& scheme) {
    const std::size_t size = passage.age.size();
    const std::size_t first = log_weights_.size();
    log_weights_.resize(first + size);
    older_ages_.resize(older_ages_.size() + size);
    // The new entries first hold v and ln(distance + scale).
    const std::span<double> weights = std::span(log_weights_).last(size);
    const std::span<double> ages = std::span(older_ages_).last(size);
    kernels::table_coordinates(sighting.distance, passage.distance, passage.scale, weights, ages);
    const std::size_t slices = table.panels() + 1;
    for (std::size_t i = 0; i < size; ++i) {
        const StressTable::Place place = table.locate(weights[i], scheme.p);
        const double psi =
            evaluate(passage.slices[i * slices + place.panel], place.x) + place.shift;
        weights[i] = log_factor_ + passage.log_dt[i] + scheme.parameters.beta * (psi - ages[i] / 2);
        ages[i] = sighting.age + passage.age[i];
    }
}

void Past::weigh(const Step& own, const Scheme& scheme) {
    weigh_own(own, scheme);
    total_up(scheme);
}

void Past::weigh_own(const Step& own, const Scheme& scheme) {
    // The age of the step's start lands just past the own nodes, where `total_up` overwrites it.
    const std::size_t size = known_.size();
    damage_.ages.resize(std::max(damage_.ages.size(), size + 1));
    kernels::integrate_exponential(rate_behind(own, y_), u_,
                                   std::span(damage_.ages).first(size + 1));
    own_time_ = damage_.ages[size];
    damage_.ages.resize(size + older_ages_.size());

    log_weights_.resize(std::max(log_weights_.size(), size));
    const std::size_t terms = own.ahead.terms;
    for (const Run& run : runs_) {
        const auto part = [&](auto& values) {
            return std::span(values).subspan(run.first, run.size);
        };
        kernels::evaluate_table(std::span(own.ahead.coefficients).subspan(run.panel * terms, terms),
                                scheme.parameters.beta, own.log_rate, part(xi_), part(x_),
                                part(known_), part(log_weights_));
    }
}

void Past::total_up(const Scheme& scheme) {
    const std::size_t size = known_.size();
    for (std::size_t i = 0; i < older_ages_.size(); ++i) {
        damage_.ages[size + i] = own_time_ + older_ages_[i];
    }
    damage_.total =
        kernels::age_weights(log_weights_, damage_.ages, scheme.gamma - 1, damage_.weights);
}

void Past::total_gradient(const Step& own, const Scheme& scheme, Gradient& gradient) const {
    differentiate(own, scheme, {1, 0, -1 / damage_.total, scheme.gamma - 1}, gradient);
    gradient.log_age = 0;
}

void Past::stress_gradient(const Step& own, const Scheme& scheme, double age,
                           Gradient& gradient) const {
    const double beta = scheme.parameters.beta;
    const double sum = kernels::pole_sum(damage_.weights, damage_.ages, age);
    differentiate(own, scheme,
                  {age, 1 / (beta * sum), 1 / (beta * damage_.total), scheme.gamma - 1}, gradient);
    gradient.log_age -= 1 / scheme.parameters.b;
}

void Past::differentiate(const Step& own, const Scheme& scheme, const kernels::PoleMix& mix,
                         Gradient& gradient) const {
    const std::size_t size = known_.size();
    const std::size_t all = damage_.weights.size();
    gradient.scratch.resize(2 * all + size + 1);
    const std::span<double> by_log_weight = std::span(gradient.scratch).first(all);
    const std::span<double> by_age = std::span(gradient.scratch).subspan(all, all);
    gradient.log_age =
        kernels::pole_derivatives(damage_.weights, damage_.ages, mix, by_log_weight, by_age);

    // The time between two nodes is part of the age of every earlier node.
    const std::span<double> by_interval = std::span(gradient.scratch).last(size + 1);
    by_interval[size] =
        std::reduce(by_age.begin() + static_cast<std::ptrdiff_t>(size), by_age.end());
    for (std::size_t i = size; i-- > 0;) {
        by_interval[i] = by_interval[i + 1] + by_age[i];
    }
    gradient.log_rate = kernels::exponential_moments(rate_behind(own, y_), u_, by_interval);

    const std::size_t terms = own.ahead.terms;
    gradient.table.assign(own.ahead.coefficients.size(), Polynomial{});
    for (const Run& run : runs_) {
        const auto part = [&](const auto& values) {
            return std::span(values).subspan(run.first, run.size);
        };
        kernels::add_table_moments(part(by_log_weight), scheme.parameters.beta, part(xi_), part(x_),
                                   std::span(gradient.table).subspan(run.panel * terms, terms),
                                   gradient.log_rate);
    }
}

}  // namespace czsweep::converged

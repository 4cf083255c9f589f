#include <algorithm>
#include <cmath>
#include <functional>

#include "converged/converged.hpp"
#include "czsweep/solver.hpp"
#include "model/load_path.hpp"

namespace czsweep {
namespace {

bool finite_and_positive(double value) {
    return std::isfinite(value) && value > 0;
}

bool is_sound(const CreepTerm& term) {
    return std::isfinite(term.strength) && term.strength >= 0 && finite_and_positive(term.theta);
}

/// Whether `holds` for each corner of a path and the next.
template <typename Relation>
bool between_corners(const std::vector<LoadPoint>& path, Relation holds) {
    return std::adjacent_find(path.begin(), path.end(), std::not_fn(holds)) == path.end();
}

}  // namespace

// Every condition is written so that NaN fails it.
std::optional<ParameterError> check(const Parameters& parameters) {
    const Parameters& p = parameters;
    struct Rule {
        bool holds;
        const char* parameter;
        const char* cause;
    };
    const bool elastic = p.material == Material::elastic;
    const bool series = !elastic && !p.creep_terms.empty();
    const bool power_law = !elastic && p.creep_exponent.has_value();
    const bool one_term = !elastic && !series && !power_law;
    const std::vector<LoadPoint>& path = p.load_path;
    const bool sudden = p.t_ramp == 0 && path.empty();
    const std::initializer_list<Rule> rules = {
        {finite_and_positive(p.b), "b", "b must be finite and above 0"},
        {p.beta > 0 && p.beta < p.b, "beta", "beta must be above 0 and below b"},
        {!p.h || (*p.h > 0 && *p.h < 1), "h", "h must be above 0 and below 1, or auto"},
        {p.h || (p.tolerance >= 1e-6 && p.tolerance <= converged::loosest_tolerance), "tolerance",
         "tolerance must be from 1e-6 to 1e-2"},
        {p.delta_c > 0, "delta_c", "delta_c must be above 0"},
        {!one_term || (std::isfinite(p.m) && p.m >= 0), "m", "m must be finite and not negative"},
        {!one_term || finite_and_positive(p.theta), "theta", "theta must be finite and above 0"},
        {!series || !power_law, "creep_exponent",
         "creep_exponent cannot be given with a series of creep terms"},
        {!series || std::all_of(p.creep_terms.begin(), p.creep_terms.end(), is_sound),
         "creep_terms", "a creep term needs a finite strength of 0 or above, and a time above 0"},
        {!series || !p.h, "creep_terms",
         "a series of creep terms needs h: auto, as the published scheme has one term"},
        {!power_law || (*p.creep_exponent > 0 && *p.creep_exponent <= 1), "creep_exponent",
         "creep_exponent must be above 0 and at most 1"},
        {!power_law || finite_and_positive(p.creep_theta), "creep_theta",
         "creep_theta must be finite and above 0"},
        {!power_law || !p.h, "creep_exponent",
         "creep_exponent needs h: auto, as the published scheme has no power-law creep"},
        {std::isfinite(p.t_ramp) && p.t_ramp >= 0, "t_ramp",
         "t_ramp must be finite and not negative"},
        {p.t_ramp == 0 || path.empty(), "t_ramp", "t_ramp cannot be given with a load_path"},
        {p.t_ramp == 0 || !p.h, "t_ramp",
         "t_ramp needs h: auto, as the published scheme has a sudden load"},
        {path.empty() || !p.h, "load_path",
         "load_path needs h: auto, as the published scheme has a sudden load"},
        {path.empty() || (path.front().time == 0 && path.front().load >= 0), "load_path",
         "load_path must start at the time 0, with a load of 0 or above"},
        {between_corners(path, [](LoadPoint a, LoadPoint b) { return b.time > a.time; }),
         "load_path", "the times of load_path must rise; give a step in the load a duration"},
        {between_corners(path, [](LoadPoint a, LoadPoint b) { return b.load >= a.load; }),
         "load_path", "load_path must never fall, as the model has no law for unloading"},
        {path.empty() || (std::isfinite(path.back().time) && finite_and_positive(path.back().load)),
         "load_path", "load_path must end at a finite time, with a finite load above 0"},
        {p.rupture_length > 1, "rupture_length",
         "rupture_length must be above 1, the crack's initial length"},
        {!p.t_end || finite_and_positive(*p.t_end), "t_end", "t_end must be finite and above 0"},
        {std::isfinite(p.delta_c) || (p.t_end && (*p.t_end < 1 || !sudden)), "delta_c",
         "delta_c: inf keeps the crack stationary, so it needs a t_end below 1"},
        {!p.h || std::isfinite(p.rupture_length), "rupture_length",
         "rupture_length: inf needs h: auto, as the published scheme cannot reach that limit"},
    };
    for (const Rule& rule : rules) {
        if (!rule.holds) {
            return ParameterError{rule.parameter, rule.cause};
        }
    }
    if (!sudden && std::isinf(p.delta_c)) {
        const model::LoadPath load(model::corners_of(p), {p.b, p.beta});
        if (p.t_end >= load.time(load.life())) {
            return ParameterError{"delta_c",
                                  "delta_c: inf keeps the crack stationary, so it needs a t_end "
                                  "below the uncracked plate's life under this load"};
        }
    }
    return std::nullopt;
}

}  // namespace czsweep

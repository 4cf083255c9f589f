#include <cmath>

#include "converged/converged.hpp"
#include "czsweep/solver.hpp"

namespace czsweep {
namespace {

bool finite_and_positive(double value) {
    return std::isfinite(value) && value > 0;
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
    const std::initializer_list<Rule> rules = {
        {finite_and_positive(p.b), "b", "b must be finite and above 0"},
        {p.beta > 0 && p.beta < p.b, "beta", "beta must be above 0 and below b"},
        {!p.h || (*p.h > 0 && *p.h < 1), "h", "h must be above 0 and below 1, or auto"},
        {p.h || (p.tolerance >= 1e-6 && p.tolerance <= converged::loosest_tolerance), "tolerance",
         "tolerance must be from 1e-6 to 1e-2"},
        {p.delta_c > 0, "delta_c", "delta_c must be above 0"},
        {elastic || (std::isfinite(p.m) && p.m >= 0), "m", "m must be finite and not negative"},
        {elastic || finite_and_positive(p.theta), "theta", "theta must be finite and above 0"},
        {p.rupture_length > 1, "rupture_length",
         "rupture_length must be above 1, the crack's initial length"},
        {!p.t_end || finite_and_positive(*p.t_end), "t_end", "t_end must be finite and above 0"},
        {std::isfinite(p.delta_c) || (p.t_end && *p.t_end < 1), "delta_c",
         "delta_c: inf keeps the crack stationary, so it needs a t_end below 1"},
        {!p.h || std::isfinite(p.rupture_length), "rupture_length",
         "rupture_length: inf needs h: auto, as the published scheme cannot reach that limit"},
    };
    for (const Rule& rule : rules) {
        if (!rule.holds) {
            return ParameterError{rule.parameter, rule.cause};
        }
    }
    return std::nullopt;
}

}  // namespace czsweep

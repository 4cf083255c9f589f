#include "design/life_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/bisection.hpp"

namespace czsweep::design {
namespace {

// A rough fit to elastic runs with b from 4 to 35. It guides the search, and sets no result.
constexpr double opening_at_unit_margin = 0.45;
constexpr double margin_of_long_zones = 0.3;
constexpr double least_long_zone_exponent = 0.25;

/// The opening at the crack's tip has crept for about this share of the life.
constexpr double creeping_share = 0.1;

/// Lives that are nearer to the uncracked one than this share of the tolerance are all alike.
constexpr double least_resolved_share = 0.01;

}  // namespace

LifeModel::LifeModel(KeyIndex sought, Parameters reference)
    : sought_(sought), reference_(std::move(reference)), uncracked_(reference_) {}

double LifeModel::compliance_at(double time) const {
    const Parameters& p = reference_;
    if (p.material == Material::elastic) {
        return 1;
    }
    if (p.creep_exponent) {
        return 1 + std::pow(time / p.creep_theta, *p.creep_exponent);
    }
    if (p.creep_terms.empty()) {
        return 1 - p.m * p.theta * std::expm1(-time / p.theta);
    }
    double compliance = 1;
    for (const auto& [strength, theta] : p.creep_terms) {
        compliance -= strength * std::expm1(-time / theta);
    }
    return compliance;
}

// The delta_c at which an elastic plate breaks while the uncracked one has the safety factor
// 1 + margin. With a short zone the life varies as delta_c^(b - 1), and with a long one the margin
// falls as delta_c^(-1 / gamma).
double LifeModel::log_elastic_opening(double margin) const {
    const double b = std::max(reference_.b, 2.0);
    const double short_zone = b / (b - 1);
    const double long_zone = std::max(reference_.beta / reference_.b, least_long_zone_exponent);
    return std::log(opening_at_unit_margin) - long_zone * std::log(margin) -
           (short_zone - long_zone) * std::log(margin + margin_of_long_zones);
}

double LifeModel::log_value_for(double life) const {
    const double log_safety = uncracked_.log_safety_factor(life);
    // What is left of delta_c for an elastic plate under the full load.
    const double log_opening = std::log(
        reference_.delta_c / (uncracked_.load_at(life) * compliance_at(creeping_share * life)));
    if (sought_ == key_index("load")) {
        // A factor on the load divides both delta_c and the safety factor.
        const auto log_factor = [&](double margin) { return log_safety - std::log1p(margin); };
        return log_factor(std::exp(log_of_root([&](double margin) {
            return log_opening - log_factor(margin) - log_elastic_opening(margin);
        })));
    }
    const double least_margin = least_resolved_share * reference_.tolerance / reference_.b;
    const double log_factor =
        log_elastic_opening(std::max(std::expm1(log_safety), least_margin)) - log_opening;
    return sought_ == key_index("critical_opening") ? log_factor : -log_factor;
}

}  // namespace czsweep::design

#include "plan/stated_moduli.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace czsweep::planning {
namespace {

/// Moduli within this share of each other are taken as one, rounded in two ways.
constexpr double rounding_of_modulus = 0.01;

/// What a file without units may be in: Pa, kPa, MPa, GPa, psi or ksi.
constexpr std::array usual_units_of_modulus = {1.0, 1e3, 1e6, 1e9, 6894.757, 6894757.0};

double as_youngs_modulus(double modulus, const prony::Moduli& moduli, const Run& run) {
    return moduli.is_shear ? 2 * (1 + run[key_index("poisson_ratio")]) * modulus : modulus;
}

/// The run's modulus over one of the file's. If that has no unit, it gets the one that fits best.
double ratio_to(double modulus, const prony::Moduli& moduli, const Run& run) {
    const double ratio = run[key_index("youngs_modulus")] / as_youngs_modulus(modulus, moduli, run);
    const auto misfit = [ratio](double unit) { return std::abs(std::log(ratio / unit)); };
    return moduli.in_si ? ratio : ratio / std::ranges::min(usual_units_of_modulus, {}, misfit);
}

bool is_near_one(double ratio) {
    return std::abs(ratio - 1) <= rounding_of_modulus;
}

std::string megapascals(double modulus) {
    return fmt::format("{:.6g} MPa", modulus / 1e6);
}

std::string describe_mismatch(const prony::Moduli& moduli, const Run& run) {
    const double expected = as_youngs_modulus(moduli.instantaneous, moduli, run);
    return fmt::format(
        "its file implies an instantaneous modulus of {}{}, but youngs_modulus is {}{}",
        moduli.in_si ? megapascals(expected) : fmt::format("{:.6g} in its own units", expected),
        moduli.is_shear ? ", as 2 (1 + poisson_ratio) G0" : "",
        megapascals(run[key_index("youngs_modulus")]),
        is_near_one(ratio_to(moduli.long_term, moduli, run)) ? ", the file's long-term modulus,"
                                                             : "");
}

}  // namespace

void StatedModuli::expect(double code, const YamlNode& name, const prony::Moduli& moduli) {
    series_.push_back({code, &name, moduli});
}

void StatedModuli::add(const Run& run) {
    for (Series& series : series_) {
        if (series.code != run[key_index("creep")] || !is_physical(run)) {
            continue;
        }
        const double ratio = ratio_to(series.moduli.instantaneous, series.moduli, run);
        if (is_sampled(run)) {
            series.lowest = std::min(series.lowest, ratio);
            series.highest = std::max(series.highest, ratio);
        }
        Tally& tally = is_sampled(run) ? series.sampled : series.typed;
        if (!is_near_one(ratio) && tally.runs++ == 0) {
            tally.first = run;
        }
    }
}

void StatedModuli::warn(std::vector<std::string>& warnings) const {
    for (const Series& series : series_) {
        const bool samples_cover_it =
            series.lowest <= 1 + rounding_of_modulus && series.highest >= 1 - rounding_of_modulus;
        const std::size_t runs = series.typed.runs + (samples_cover_it ? 0 : series.sampled.runs);
        if (runs > 0) {
            warnings.push_back(fmt::format(
                "{}: for the series {}, {} in {}; only youngs_modulus is used, and it must be the "
                "instantaneous modulus",
                series.name->where(), series.name->description(),
                describe_mismatch(series.moduli,
                                  (series.typed.runs > 0 ? series.typed : series.sampled).first),
                runs == 1 ? "1 run" : fmt::format("the first of {} runs that differ", runs)));
        }
    }
}

}  // namespace czsweep::planning

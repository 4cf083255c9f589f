#include "prony/moduli.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/text.hpp"

namespace czsweep::prony {
namespace {

/// Moduli that are stated twice may differ by this share of E0, as tables round them.
constexpr double rounding_of_moduli = 5e-3;
/// Moduli without a unit that sum to less than 1, and to less than this share of E0, may be shares.
constexpr double least_plausible_relaxation = 0.01;

/// Those of the request, which are Young's moduli, and then those of the file.
std::vector<StatedModulus> all_constants(const WrittenSeries& series, const Request& request) {
    std::vector<StatedModulus> constants;
    for (const auto& [text, is_long_term] : {std::pair{request.instantaneous_modulus, false},
                                             std::pair{request.long_term_modulus, true}}) {
        if (text.empty()) {
            continue;
        }
        const std::optional<Quantity> modulus = quantity_in(text);
        if (!modulus || text.find(',') != std::string::npos) {
            fail_at(request, 0, in_quotes(text) + " is not a modulus, such as 1739.5 MPa");
        }
        constants.push_back({{*modulus}, is_long_term, ModulusKind::youngs});
    }
    constants.insert(constants.end(), series.constants.begin(), series.constants.end());
    return constants;
}

/// A column that is only called "modulus" is of the same kind as the constants beside it.
ModulusKind kind_of_terms(const WrittenSeries& series, std::span<const StatedModulus> constants,
                          const Request& request) {
    if (series.kind != ModulusKind::unstated) {
        return series.kind;
    }
    const auto has = [constants](ModulusKind kind) {
        return std::ranges::find(constants, kind, &StatedModulus::kind) != constants.end();
    };
    if (has(ModulusKind::youngs) && has(ModulusKind::shear)) {
        fail_at(request, series.line,
                "the column could hold Young's moduli or shear moduli; name it E_i or G_i");
    }
    return has(ModulusKind::shear) ? ModulusKind::shear : ModulusKind::youngs;
}

std::string_view advice_on_missing_constant(ModulusKind kind) {
    return kind == ModulusKind::shear
               ? "shear moduli need G0 or G_inf, and a Young's modulus such as E0 or "
                 "instantaneous_modulus will not do; add a line such as '# G0 = 644 MPa', where "
                 "G0 = E0 / (2 (1 + poisson_ratio)). If the column holds shares of G0, name it g_i"
               : "absolute moduli need E0 or E_inf; add a line such as '# E0 = 1739 MPa', or give "
                 "instantaneous_modulus or long_term_modulus beside the file's name. If the column "
                 "holds shear moduli, name it G_i, and if shares of E0, g_i";
}

/// The constant that says most directly what Young's instantaneous modulus is. Those that may be
/// shares, as in "g_inf = 0.4", are passed over.
std::optional<StatedModulus> best_constant(const WrittenSeries& series, const Request& request) {
    std::vector<StatedModulus> constants = all_constants(series, request);
    std::erase_if(constants, [&request](const StatedModulus& constant) {
        return constant.unit.empty()
                   ? constant.value <= 1
                   : constant.value <= 0 ||
                         !size_of_written_unit(constant.unit, Dimension::stress, request);
    });
    if (constants.empty()) {
        return std::nullopt;
    }
    return std::ranges::min(constants, {}, [](const StatedModulus& constant) {
        return std::pair{constant.kind == ModulusKind::shear, constant.is_long_term};
    });
}

}  // namespace

double modulus_of(const Stated& modulus, const WrittenSeries& series, const Request& request) {
    const Stated& first = series.terms.front().size;
    if (modulus.value < 0) {
        fail_at(request, modulus.line,
                fmt::format("a modulus cannot be negative, but found {}", modulus.value));
    }
    if (first.unit.empty() && !modulus.unit.empty() && modulus.line == 0) {
        fail_at(request, series.line,
                fmt::format("the moduli have no unit, so they cannot be compared with one in {}; "
                            "write it in the header, as in 'E_i [MPa]'",
                            in_quotes(modulus.unit)));
    }
    if (first.unit.empty() || modulus.unit.empty()) {
        return modulus.value;
    }
    return modulus.value * (size_of_unit(modulus.unit, Dimension::stress, modulus.line, request) /
                            size_of_unit(first.unit, Dimension::stress, first.line, request));
}

StatedModulus instantaneous_modulus(const WrittenSeries& series, const Request& request) {
    double sum = 0;
    for (const WrittenTerm& term : series.terms) {
        sum += modulus_of(term.size, series, request);
    }
    std::vector<StatedModulus> constants = all_constants(series, request);
    const ModulusKind kind = kind_of_terms(series, constants, request);
    std::erase_if(constants, [kind](const StatedModulus& constant) {
        return constant.kind != kind && constant.kind != ModulusKind::unstated;
    });
    if (constants.empty()) {
        fail_at(request, series.line, std::string(advice_on_missing_constant(kind)));
    }
    const auto implied_by = [&](const StatedModulus& constant) {
        return modulus_of(constant, series, request) + (constant.is_long_term ? sum : 0);
    };
    // E_inf is preferred, as the difference of E0 and the sum can lose all its digits.
    const StatedModulus best = std::ranges::max(constants, {}, &StatedModulus::is_long_term);
    const double modulus = implied_by(best);
    const char symbol = kind == ModulusKind::shear ? 'G' : 'E';
    for (const StatedModulus& other : constants) {
        if (std::abs(implied_by(other) - modulus) > rounding_of_moduli * modulus) {
            fail_at(request, other.line == 0 ? series.line : other.line,
                    fmt::format("the stated moduli disagree: {0}0 = {0}_inf + sum {0}_i is both "
                                "{1:.6g} and {2:.6g}",
                                symbol, modulus, implied_by(other)));
        }
    }
    const std::string& unit = series.terms.front().size.unit;
    if (unit.empty() && sum < 1 && sum < least_plausible_relaxation * modulus) {
        fail_at(
            request, series.line,
            fmt::format(
                "the column could hold moduli or shares of {0}0; name it g_i, or give its unit, as "
                "in '{0}_i [MPa]'",
                symbol));
    }
    return {{{modulus, unit.empty() ? best.unit : unit}, best.line}, false, kind};
}

std::optional<Moduli> moduli_of(const WrittenSeries& series, double sum_of_shares,
                                const Request& request) {
    const std::optional<StatedModulus> stated =
        series.has_moduli ? instantaneous_modulus(series, request) : best_constant(series, request);
    if (!stated) {
        return std::nullopt;
    }
    const std::optional<double> unit =
        stated->unit.empty() ? std::nullopt
                             : size_of_written_unit(stated->unit, Dimension::stress, request);
    const double remaining = 1 - sum_of_shares;
    const double instantaneous =
        stated->value * unit.value_or(1) / (stated->is_long_term ? remaining : 1);
    return Moduli{instantaneous, instantaneous * remaining, unit.has_value(),
                  stated->kind == ModulusKind::shear};
}

}  // namespace czsweep::prony

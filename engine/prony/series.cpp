#include "prony/series.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep::prony {
namespace {

/// Moduli that are stated twice may differ by this share of E0, as tables round them.
constexpr double rounding_of_moduli = 5e-3;
/// Moduli without a unit that sum to less than 1, and to less than this share of E0, may be shares.
constexpr double least_plausible_relaxation = 0.01;

double size_of_unit(const std::string& unit, Dimension dimension, std::size_t line,
                    const Request& request) {
    std::optional<double> size = request.unit_in_si(unit, dimension);
    // Headers are often written in one letter case.
    for (const std::string_view usual :
         {"s", "min", "h", "Pa", "kPa", "MPa", "GPa", "psi", "ksi"}) {
        if (!size && line != 0 && lower_case(unit) == lower_case(usual)) {
            size = request.unit_in_si(usual, dimension);
        }
    }
    if (!size) {
        fail_at(request, line,
                in_quotes(unit) + (dimension == Dimension::time
                                       ? " is not a unit of time, such as s, min or h"
                                       : " is not a unit of a modulus, such as MPa"));
    }
    return *size;
}

double time_of(const Stated& time, const Request& request) {
    if (!(time.value > 0)) {
        fail_at(request, time.line,
                fmt::format("a relaxation time must be above 0, but found {}", time.value));
    }
    const std::string& unit = time.unit.empty() ? request.time_unit : time.unit;
    if (!request.is_physical) {
        if (!unit.empty()) {
            fail_at(request, time.line,
                    fmt::format("the times are in {}, but those of a normalised sweep have no "
                                "unit; give the sweep in physical units",
                                in_quotes(unit)));
        }
        return time.value;
    }
    if (unit.empty()) {
        fail_at(request, time.line,
                "the relaxation times have no unit; give it beside the file's name, as in "
                "{file: ..., time_unit: s}");
    }
    const double size = size_of_unit(unit, Dimension::time, time.line, request);
    if (!request.time_unit.empty() &&
        size != size_of_unit(request.time_unit, Dimension::time, 0, request)) {
        fail_at(request, time.line,
                fmt::format("the file's times are in {}, but time_unit is {}; remove or correct it",
                            in_quotes(unit), in_quotes(request.time_unit)));
    }
    if (!std::isnormal(time.value * size)) {
        fail_at(request, time.line, "the time is too large or too small for double precision");
    }
    return time.value * size;
}

/// In the unit of the series' first term. A modulus without a unit is taken to be in that unit.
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

std::optional<Stated> requested_modulus(const std::string& text, const Request& request) {
    if (text.empty()) {
        return std::nullopt;
    }
    const std::optional<Quantity> modulus = quantity_in(text);
    if (!modulus || text.find(',') != std::string::npos) {
        fail_at(request, 0, in_quotes(text) + " is not a modulus, such as 1739.5 MPa");
    }
    return Stated{*modulus};
}

/// E0, from every statement of it or of E_inf = E0 - sum E_i. They must agree.
double instantaneous_modulus(const WrittenSeries& series, const Request& request) {
    double sum = 0;
    for (const WrittenTerm& term : series.terms) {
        sum += modulus_of(term.size, series, request);
    }
    std::optional<double> found;
    const auto take = [&](const std::optional<Stated>& stated, double rest) {
        if (!stated) {
            return;
        }
        const double modulus = modulus_of(*stated, series, request) + rest;
        if (found && std::abs(modulus - *found) > rounding_of_moduli * *found) {
            fail_at(request, stated->line == 0 ? series.line : stated->line,
                    fmt::format("the stated moduli disagree: E0 = E_inf + sum E_i is both {:.6g} "
                                "and {:.6g}",
                                *found, modulus));
        }
        found = found.value_or(modulus);
    };
    // E_inf comes first, as the difference of E0 and the sum can lose all its digits.
    take(requested_modulus(request.long_term_modulus, request), sum);
    take(series.long_term_modulus, sum);
    take(requested_modulus(request.instantaneous_modulus, request), 0);
    take(series.instantaneous_modulus, 0);
    if (!found) {
        fail_at(request, series.line,
                "absolute moduli need E0 or E_inf; add a line such as '# E0 = 1739 MPa', or give "
                "instantaneous_modulus or long_term_modulus beside the file's name. If the column "
                "holds shares of E0, name it g_i");
    }
    if (series.terms.front().size.unit.empty() && sum < 1 &&
        sum < least_plausible_relaxation * *found) {
        fail_at(request, series.line,
                "the column could hold moduli or shares of E0; name it g_i, or give its unit, as "
                "in 'E_i [MPa]'");
    }
    return *found;
}

double share_of(const Stated& share, const Request& request) {
    if (share.value < 0) {
        fail_at(request, share.line,
                fmt::format("a term cannot be negative, but found {}; fit the series again with "
                            "terms of 0 or above",
                            share.value));
    }
    if (!share.unit.empty() && share.unit != "%") {
        fail_at(request, share.line, "a share has no unit, but found " + in_quotes(share.unit));
    }
    return share.unit.empty() ? share.value : share.value / 100;
}

}  // namespace

void fail_at(const Request& request, std::size_t line, const std::string& cause) {
    throw InputError(printable(request.file_name) + (line == 0 ? "" : fmt::format(":{}", line)),
                     cause);
}

std::vector<RelaxationTerm> checked_terms(const WrittenSeries& series, const Request& request) {
    if (series.terms.empty()) {
        fail_at(request, series.line, "the series has no terms");
    }
    if (series.terms.size() > most_terms) {
        fail_at(request, series.terms[most_terms].size.line,
                fmt::format("a series has at most {} terms, but this has {}; if it is a measured "
                            "curve, fit a Prony series to it first",
                            most_terms, series.terms.size()));
    }
    const double modulus = series.has_moduli ? instantaneous_modulus(series, request) : 1;
    std::vector<RelaxationTerm> terms;
    double sum = 0;
    for (const auto& [size, time] : series.terms) {
        terms.push_back({series.has_moduli ? modulus_of(size, series, request) / modulus
                                           : share_of(size, request),
                         time_of(time, request)});
        sum += terms.back().share;
        // Shares that are written to sum to 1 may fall short of it by their rounding.
        const double rounding =
            static_cast<double>(terms.size()) * std::numeric_limits<double>::epsilon();
        if (!(sum < 1 - rounding)) {
            fail_at(request, size.line,
                    fmt::format("the shares of E0 sum to {:.6g} by this line, but must sum to less "
                                "than 1, as a solid keeps a long-term modulus above 0",
                                sum));
        }
    }
    return terms;
}

}  // namespace czsweep::prony

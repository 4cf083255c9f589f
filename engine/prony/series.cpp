#include "prony/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "prony/moduli.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep::prony {
namespace {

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

/// The likely cause of shares that sum to 1 or more, as the end of a message. It may be empty.
std::string cause_of_excess(const WrittenSeries& series) {
    if (series.has_moduli) {
        return "; check the instantaneous modulus and its unit";
    }
    double sizes = 0;
    double times = 0;
    for (const auto& [size, time] : series.terms) {
        sizes += size.value;
        times += time.value;
    }
    const auto is_above_one = [](const WrittenTerm& term) {
        return term.size.unit.empty() && term.size.value > 1;
    };
    if (std::ranges::none_of(series.terms, is_above_one)) {
        return "";
    }
    return fmt::format(
        "; {}{}", times < 1 ? "the shares and the times may be swapped, or else " : "",
        sizes <= 100
            ? "the shares may be in per cent: divide them by 100, or head their column 'g_i [%]'"
            : "the shares may be moduli: head their column 'E_i [MPa]' or 'G_i [MPa]'");
}

}  // namespace

std::optional<double> size_of_written_unit(const std::string& unit, Dimension dimension,
                                           const Request& request) {
    std::optional<double> size = request.unit_in_si(unit, dimension);
    // Headers are often written in one letter case.
    for (const std::string_view usual :
         {"s", "min", "h", "Pa", "kPa", "MPa", "GPa", "psi", "ksi"}) {
        if (!size && lower_case(unit) == lower_case(usual)) {
            size = request.unit_in_si(usual, dimension);
        }
    }
    return size;
}

double size_of_unit(const std::string& unit, Dimension dimension, std::size_t line,
                    const Request& request) {
    const std::optional<double> size = line == 0 ? request.unit_in_si(unit, dimension)
                                                 : size_of_written_unit(unit, dimension, request);
    if (!size) {
        fail_at(request, line,
                in_quotes(unit) + (dimension == Dimension::time
                                       ? " is not a unit of time, such as s, min or h"
                                       : " is not a unit of a modulus, such as MPa"));
    }
    return *size;
}

void fail_at(const Request& request, std::size_t line, const std::string& cause) {
    throw InputError(printable(request.file_name) + (line == 0 ? "" : fmt::format(":{}", line)),
                     cause);
}

Relaxation checked_series(const WrittenSeries& series, const Request& request) {
    if (series.terms.empty()) {
        fail_at(request, series.line, "the series has no terms");
    }
    if (series.terms.size() > most_terms) {
        fail_at(request, series.terms[most_terms].size.line,
                fmt::format("a series has at most {} terms, but this has {}; if it is a measured "
                            "curve, fit a Prony series to it first",
                            most_terms, series.terms.size()));
    }
    const double modulus = series.has_moduli ? instantaneous_modulus(series, request).value : 1;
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
                                "than 1, as a solid keeps a long-term modulus above 0{}",
                                sum, cause_of_excess(series)));
        }
    }
    return {terms, moduli_of(series, sum, request)};
}

}  // namespace czsweep::prony

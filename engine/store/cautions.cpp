#include "store/cautions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace czsweep {
namespace {

constexpr std::string_view caution_separator = "; also, ";

constexpr const CautionKind& long_zone = caution_kinds[0];
constexpr const CautionKind& short_life = caution_kinds[1];
constexpr const CautionKind& load_not_reached = caution_kinds[4];

/// In units of the initial half-length.
constexpr double whole_crack_length = 2;

/// The plate's width W over the span 2c of the crack with its zones. At this ratio the secant
/// formula, sqrt(sec(pi c / W)), puts the effect of the edges on K at 0.6 %.
constexpr double width_per_span = 10;

/// No load is applied faster, and a stress wave needs about this long to cross a few metres.
constexpr double shortest_life_s = 1e-3;

/// A length in metres, in the unit that suits it, with so many significant digits.
std::string length_text(double metres, int digits, double (*to_whole)(double)) {
    const DisplayUnit unit = readable_unit(Dimension::length, {&metres, 1});
    const double size = metres / unit.in_si;
    const double last_digit = std::pow(10, std::floor(std::log10(size)) + 1 - digits);
    return fmt::format("{:g} {}", to_whole(size / last_digit) * last_digit, unit.name);
}

/// Of the initial crack with both its zones.
double span_of(double zone_length, double half_length_m) {
    return 2 * (1 + zone_length) * half_length_m;
}

std::string long_zone_caution(double zone_length, double half_length_m) {
    const auto nearest = [](double x) { return std::round(x); };
    const auto upwards = [](double x) { return std::ceil(x); };
    const double span = span_of(zone_length, half_length_m);
    return fmt::format(
        "{}: it grows to {}, so the result needs a plate at least {} wide, {} times the span of "
        "the crack with its zones",
        long_zone.opening, length_text(zone_length * half_length_m, 3, nearest),
        length_text(width_per_span * span, 2, upwards), width_per_span);
}

std::string load_not_reached_caution(double rupture_load_pa) {
    const DisplayUnit unit = readable_unit(Dimension::stress, {&rupture_load_pa, 1});
    return fmt::format("{}: the plate breaks at {:.4g} {}, before it carries the whole load",
                       load_not_reached.opening, rupture_load_pa / unit.in_si, unit.name);
}

/// `at` gives one run's value in a column. A normalised run has no size and no clock: its SI values
/// are NaN, and it gets none of these.
template <class Cell>
std::vector<std::string> plate_cautions(Cell at) {
    std::vector<std::string> texts;
    const double half_length_m = at(column_index("crack_half_length"));
    const double zone_length = at(column_index("cz_length_max"));
    if (zone_length > whole_crack_length && std::isnormal(zone_length * half_length_m)) {
        texts.push_back(long_zone_caution(zone_length, half_length_m));
    }
    const double life = at(column_index("rupture_time_s"));
    if (at(column_index("t_ramp")) != 0) {
        if (life < shortest_life_s) {
            texts.push_back(fmt::format("{}, and the model has no inertia", short_life.opening));
        }
    } else if (std::fmin(life, at(column_index("uncracked_life_s"))) < shortest_life_s) {
        // A run that stops at t_end has no rupture time, but cannot outlast the uncracked plate.
        texts.push_back(fmt::format(
            "{}: the plate breaks while it is being loaded, and the model has no inertia; to find "
            "the load at which it breaks, give the loading_time{}",
            short_life.opening, std::isnan(at(column_index("h"))) ? "" : ", with h: auto"));
    }
    static_assert(sought_names[0] == "load");
    if (at(column_index("sought")) == 0 &&
        at(column_index("rupture_load")) < 1 - at(column_index("tolerance"))) {
        texts.push_back(load_not_reached_caution(at(column_index("rupture_load_Pa"))));
    }
    return texts;
}

}  // namespace

std::vector<Caution> cautions_in(std::string_view message) {
    std::vector<Caution> cautions;
    while (!message.empty()) {
        const std::string_view text = message.substr(0, message.find(caution_separator));
        std::size_t kind = 0;
        while (!text.starts_with(caution_kinds.at(kind).opening)) {
            ++kind;
        }
        cautions.push_back({kind, text});
        message.remove_prefix(std::min(message.size(), text.size() + caution_separator.size()));
    }
    return cautions;
}

double severity(std::size_t kind, const Summary& summary, RunNumber run) {
    if (caution_kinds.at(kind).mark == long_zone.mark) {
        return span_of(summary.at(run, column_index("cz_length_max")),
                       summary.at(run, column_index("crack_half_length")));
    }
    if (caution_kinds.at(kind).mark == load_not_reached.mark) {
        return 1 - summary.at(run, column_index("rupture_load"));
    }
    return not_applicable;
}

void update_cautions(RunResult& result) {
    if (result.status() != Status::ok) {
        return;
    }
    std::string message;
    const auto add = [&message](std::string_view text) {
        message.append(message.empty() ? "" : caution_separator).append(text);
    };
    for (const Caution& caution : cautions_in(result.message)) {
        if (caution_kinds.at(caution.kind).from_solver) {
            add(caution.text);
        }
    }
    std::ranges::for_each(plate_cautions([&](ColumnIndex column) { return result.row[column]; }),
                          add);
    result.message = std::move(message);
}

void add_missing_cautions(Summary& summary) {
    for (RunNumber run = 0; run < summary.size(); ++run) {
        if (!plate_cautions([&](ColumnIndex column) { return summary.at(run, column); }).empty()) {
            RunResult result = summary.result(run);
            update_cautions(result);
            summary.set(result);
        }
    }
}

}  // namespace czsweep

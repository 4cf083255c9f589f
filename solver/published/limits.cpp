#include "published/limits.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "published/creep_field.hpp"
#include "published/forecast.hpp"
#include "published/published.hpp"
#include "supervision.hpp"

namespace czsweep::published {
namespace {

constexpr int most_steps = 1'000'000;

/// With fewer steps than this before the delay time, a result carries a caution.
constexpr int trusted_steps = 5;

/// How far the crack gets by `t_end` is uncertain, and a run must not be refused on a guess.
constexpr double largest_slowdown = 3;

/// The h that a refusal suggests is at least this factor above the least that would do.
constexpr double remedy_margin = 1.1;

/// The creep at a moving tip needs every zone since the point joined, so its memory grows
/// with the square of this count.
int most_steps_in_zone(const Parameters& p) {
    constexpr int with_creep = 4'000;
    constexpr int without_creep = 20'000;
    return remembers_zones(p) ? with_creep : without_creep;
}

/// A number for a message, such as "3.8e-04".
std::string two_digits(double value) {
    std::array<char, 32> text{};
    const auto end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 2);
    return {text.begin(), end.ptr};
}

bool within_limits(const Parameters& p, const Workload& work) {
    return work.steps <= most_steps && work.steps_in_zone <= most_steps_in_zone(p);
}

/// A remedy has to pass the forecast with no benefit of uncertainty.
bool would_fit(const Parameters& p) {
    return within_limits(p, forecast(p, 1));
}

/// ", or a rupture_length of 2" for the longest round one that fits, if any does.
std::string shorter_crack_remedy(Parameters p) {
    const double refused = p.rupture_length;
    for (const double length : {20.0, 10.0, 5.0, 3.0, 2.0, 1.5, 1.2, 1.1}) {
        p.rupture_length = length;
        if (length < refused && would_fit(p)) {
            return ", or a rupture_length of " + two_digits(length);
        }
    }
    return "";
}

/// ", or an h of 2e-06" for a step that fits and earns no caution, if there is one. `excess` is
/// the factor by which the steps that depend on h pass their limit.
std::string coarser_step_remedy(Parameters p, double excess) {
    const double coarsest =
        std::min(resolved_delay_time(p).value_or(0), p.t_end.value_or(1)) / trusted_steps;
    for (double h = remedy_margin * excess * p.h.value_or(1); h < coarsest; h *= 2) {
        const std::string text = two_digits(h);
        std::from_chars(text.data(), text.data() + text.size(), p.h.emplace());
        if (would_fit(p)) {
            return ", or an h of " + text;
        }
    }
    return "";
}

[[noreturn]] void refuse(const Parameters& p, const Workload& work, const std::string& about) {
    const std::string count =
        std::isfinite(work.steps) ? about + two_digits(work.steps) : "countless";
    const std::string in_all =
        "the run needs " + count + " steps, and the step limit is " + std::to_string(most_steps);
    if (work.late_steps > most_steps) {
        throw RunFailure(in_all + "; no h helps, as a step is at most one zone long: use h: auto" +
                         shorter_crack_remedy(p));
    }
    const double excess = std::max(work.steps_in_zone / most_steps_in_zone(p),
                                   work.steps / (most_steps - work.late_steps + 1));
    const std::string remedy = "; use h: auto" + coarser_step_remedy(p, excess);
    if (work.steps_in_zone <= most_steps_in_zone(p)) {
        throw RunFailure(in_all + remedy);
    }
    throw RunFailure("the zone would span " + about + two_digits(work.steps_in_zone) +
                     " steps, and the step limit for one zone is " +
                     std::to_string(most_steps_in_zone(p)) + remedy);
}

/// A step that earns no caution, if one is within the limits. The run's own delay time is no guide
/// to it, as a coarse step can put that far too late.
std::optional<double> trusted_step(Parameters p) {
    const auto delay_time = resolved_delay_time(p);
    if (!delay_time) {
        return std::nullopt;
    }
    p.h = std::min(*delay_time, p.t_end.value_or(1)) / (2 * trusted_steps);
    return within_limits(p, forecast(p, largest_slowdown)) ? p.h : std::nullopt;
}

}  // namespace

void refuse_if_over_limits(const Parameters& parameters) {
    const Workload work = forecast(parameters, largest_slowdown);
    if (!within_limits(parameters, work)) {
        refuse(parameters, work, "about ");
    }
}

void enforce_limits(const Parameters& parameters, double steps, double steps_in_zone) {
    if (!within_limits(parameters, {steps / 2, 0, steps_in_zone / 2})) {
        refuse(parameters, {steps, steps_in_zone > 1 ? 0 : steps, steps_in_zone}, "more than ");
    }
}

std::string caution(const Parameters& parameters, std::int64_t whole_steps, bool crack_started) {
    if (whole_steps >= trusted_steps) {
        return {};
    }
    const auto step = trusted_step(parameters);
    return "too few steps before " + std::string(crack_started ? "the delay time" : "t_end") +
           " to trust the result (" + std::to_string(whole_steps) + "); use h: auto" +
           (step ? ", or an h of " + two_digits(*step) : "");
}

double estimated_cost(const Parameters& parameters) {
    const Workload work = forecast(parameters, 1);
    if (within_limits(parameters, work) ||
        within_limits(parameters, forecast(parameters, largest_slowdown))) {
        return work.seconds * std::min(1.0, 2 * most_steps / work.steps);
    }
    constexpr double seconds_to_refuse = 1e-4;
    return seconds_to_refuse;
}

}  // namespace czsweep::published

#include "published/workload.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "published/published.hpp"
#include "supervision.hpp"

namespace czsweep::published {
namespace {

constexpr int most_steps = 1'000'000;
constexpr int most_steps_in_zone = 20'000;

}  // namespace

void enforce_limits(const Parameters& /*parameters*/, double steps, double steps_in_zone) {
    if (steps > most_steps || steps_in_zone > most_steps_in_zone) {
        throw RunFailure("the run passes the step limit; use a larger h, or h: auto");
    }
}

void refuse_if_hopeless(const Parameters& parameters) {
    enforce_limits(parameters, 0, 0);
}

double estimated_cost(const Parameters& parameters) {
    return 1e-6 * std::min(parameters.t_end.value_or(1), 1.0) / parameters.h.value_or(1);
}

std::string two_digits(double value) {
    std::array<char, 32> text{};
    const auto end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, 2);
    return {text.begin(), end.ptr};
}

}  // namespace czsweep::published

#include "converged/results/error_estimate.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

/// Errors are about in proportion to the aims, so the difference between two passes, times the
/// ratio of their aims, is about the finer one's error. The estimate is this many times that.
constexpr double safety = 2;
/// The coarser pass can be right by chance, so no estimate is below this many times the aim.
constexpr double least_error = 1.5;
/// The error allowed in `crack_jump`, as a share of the crack's length after it, at the default
/// tolerance and below.
constexpr double jump_tolerance = 5e-4;

}  // namespace

Errors estimate_errors(const PassResult& coarse, const PassResult& fine, double least_aim,
                       const Parameters& parameters, bool is_last) {
    const double share = std::min(1.0, safety * fine.aim / coarse.aim);
    const double least = least_error * least_aim;
    // An event within the error of `t_end` can fall on either side of it, so that stands in for a
    // time which a pass lacks.
    const auto change = [&](double PassResult::*member, double stand_in) {
        const auto value = [&](const PassResult& pass) {
            return std::isnan(pass.*member) ? stand_in : pass.*member;
        };
        return share * std::abs(value(coarse) / value(fine) - 1);
    };
    const double t_end = parameters.t_end.value_or(not_applicable);
    const double delay = change(&PassResult::delay_time, t_end);
    const double rupture = change(&PassResult::rupture_time, t_end);
    const auto error = [](double result, double estimate, double floor) {
        return std::isnan(result) ? not_applicable : std::fmax(estimate, floor);
    };

    Errors errors{};
    errors.delay_time = error(fine.delay_time, delay, least);
    errors.rupture_time = error(fine.rupture_time, rupture, least);
    if (fine.ending == Ending::uncracked_life) {
        // The times lie between the last step's and that life, and the pass knows how far apart
        // those are.
        errors.rupture_time = 2 * fine.limit_error;
        errors.delay_time = std::isnan(fine.crack_jump) ? errors.rupture_time : errors.delay_time;
    } else {
        errors.rupture_time += fine.limit_error;
    }
    errors.cz_length_at_delay = error(
        fine.cz_length_at_delay, change(&PassResult::cz_length_at_delay, not_applicable), least);

    // Between the ends of steps the polynomials are less exact, and they do not converge smoothly.
    const bool comparable =
        coarse.ending != Ending::times_known || fine.cz_length_max_accuracy == 0;
    const double longest = comparable ? change(&PassResult::cz_length_max, not_applicable) : 0;
    errors.cz_length_max = fine.cz_length_max_accuracy == 0
                               ? error(fine.cz_length_max, longest, least)
                               : error(fine.cz_length_max, longest, fine.cz_length_max_accuracy);

    // Whether the crack jumps at all does not converge by degrees. Nor does the end of a jump where
    // the opening is nearly level along a long zone, but past rupture no other result depends on
    // it.
    const bool both_jump = coarse.crack_jump > 0 && fine.crack_jump > 0;
    const bool given_up =
        is_last && 1 + std::min(coarse.crack_jump, fine.crack_jump) >= parameters.rupture_length;
    const double jump = (given_up    ? safety
                         : both_jump ? share
                                     : 1) *
                        std::abs(coarse.crack_jump - fine.crack_jump);
    const double length = 1 + fine.crack_jump;
    errors.crack_jump = error(fine.crack_jump, jump, fine.crack_jump > 0 ? least * length : 0);

    // A moving crack can be so fast that its place at a given time is ill-conditioned.
    const bool stands = fine.ending == Ending::t_end && std::isnan(fine.delay_time);
    for (const double each : {errors.delay_time, errors.rupture_time, errors.cz_length_at_delay,
                              delay, rupture, change(&PassResult::delay_load, not_applicable),
                              change(&PassResult::rupture_load, not_applicable),
                              given_up ? 0
                                       : errors.crack_jump / length *
                                             std::min(1.0, parameters.tolerance / jump_tolerance),
                              stands ? errors.cz_length_max : 0}) {
        errors.worst = std::fmax(errors.worst, each);
    }
    return errors;
}

}  // namespace czsweep::converged

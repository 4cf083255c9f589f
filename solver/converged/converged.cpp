#include "converged/converged.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <sstream>
#include <string>

#include "converged/marching/march.hpp"
#include "converged/results/stress_history.hpp"
#include "converged/results/tip_history.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// Each pass aims at an error so many times smaller than the one before.
constexpr double refinement = 10;
constexpr double finest_accuracy = 0.5e-9;
constexpr int max_passes = 5;
/// The absolute error allowed in `crack_jump` at the default tolerance and below.
constexpr double jump_tolerance = 5e-4;

/// One whole run at one resolution.
struct Pass {
    Pass(const Parameters& parameters, double accuracy, StationarySteps& stationary,
         const Options& options)
        : aim(accuracy), accepted(parameters, accuracy) {
        SegmentCache cache(accepted);
        const auto record = [&](const Step& step) { record_profiles(profiles, cache, step); };
        result = march(accepted, stationary, options,
                       options.histories == Histories::full ? StepObserver(record) : nullptr);
    }

    /// Z at the zone's tip when the run ends.
    [[nodiscard]] double last_tip() const {
        const Step& last = accepted.last();
        return last.tip(last.top);
    }

    double aim;  ///< The accuracy that it starts with.
    AcceptedSteps accepted;
    PassResult result;
    ZoneProfiles profiles;
};

struct Errors {
    double delay_time;
    double rupture_time;
    double cz_length_at_delay;
    /// The largest of these, and of the errors of results that have no column for theirs.
    double worst;
};

/// The change from the coarser pass is about that pass's error, and so bounds the finer one's.
/// Both can err alike by chance, so there is a floor of a few times the finer pass's aim. It rises
/// with b, because a time varies like the power b of a stress, and is highest after a jump.
Errors estimate_errors(const Pass& coarse, const Pass& fine) {
    const Parameters& parameters = fine.accepted.scheme().parameters;
    constexpr double highest_floor = 9;
    const double floor = std::min(highest_floor, 3 + parameters.b / 8);
    // An event within the error of `t_end` can fall on either side of it, so that stands in for a
    // time which a pass lacks.
    const auto change = [&](double PassResult::*member) {
        const double one = coarse.result.*member;
        const double other = fine.result.*member;
        const double stand_in = member == &PassResult::cz_length_at_delay
                                    ? std::fmax(one, other)
                                    : parameters.t_end.value_or(not_applicable);
        return std::abs(
            (std::isnan(one) ? stand_in : one) / (std::isnan(other) ? stand_in : other) - 1);
    };
    const auto error = [&](double PassResult::*member, double least) {
        return std::isnan(fine.result.*member)
                   ? not_applicable
                   : std::max(change(member) + 2 * fine.aim, least * fine.aim);
    };
    Errors errors{error(&PassResult::delay_time, floor),
                  error(&PassResult::rupture_time, fine.result.jumped ? highest_floor : floor) +
                      fine.result.limit_error,
                  error(&PassResult::cz_length_at_delay, floor), 0};
    const double jump = std::abs(coarse.result.crack_jump - fine.result.crack_jump) *
                        std::min(1.0, parameters.tolerance / jump_tolerance);
    // A moving crack can be so fast that its place at a given time is ill-conditioned.
    const bool stands = fine.result.ending == Ending::t_end && std::isnan(fine.result.delay_time);
    const double tip = stands ? std::abs(coarse.last_tip() / fine.last_tip() - 1) : 0;
    for (const double each :
         {errors.delay_time, errors.rupture_time, errors.cz_length_at_delay, jump, tip,
          change(&PassResult::delay_time), change(&PassResult::rupture_time)}) {
        errors.worst = std::fmax(errors.worst, each);
    }
    return errors;
}

Solution report(Pass& pass, const Errors& errors, const Options& options) {
    const PassResult& result = pass.result;
    if (result.delay_time < std::numeric_limits<double>::min()) {
        throw RunFailure(
            "the delay time is below 1e-308, too small for a double; raise delta_c or lower b");
    }
    Solution solution;
    solution.outcome = Outcome::ok;
    solution.steps = static_cast<std::int64_t>(pass.accepted.steps().size());
    solution.delay_time = result.delay_time;
    solution.rupture_time = std::min(result.rupture_time, 1.0);
    solution.cz_length_at_delay = result.cz_length_at_delay;
    solution.cz_length_max = longest_zone(pass.accepted);
    solution.crack_jump = result.crack_jump;
    solution.tip_exponent = pass.accepted.scheme().p;
    solution.delay_time_error = errors.delay_time;
    solution.rupture_time_error = errors.rupture_time;
    solution.cz_length_at_delay_error = errors.cz_length_at_delay;
    if (options.histories != Histories::none) {
        solution.history = tip_history(pass.accepted, result);
    }
    if (options.histories == Histories::full) {
        solution.zone_profiles = std::move(pass.profiles);
        solution.point_histories = point_histories(pass.accepted, options);
    }
    return solution;
}

}  // namespace

Solution solve(const Parameters& parameters, const Options& options, StationarySteps& stationary) {
    std::optional<Pass> coarse;
    double reached = HUGE_VAL;
    std::string failure;
    double accuracy = std::min(parameters.tolerance, 1e-3);
    for (int count = 0; count < max_passes && accuracy > finest_accuracy;
         ++count, accuracy /= refinement) {
        std::optional<Pass> fine;
        try {
            // A pass with nothing to compare with is never the last.
            fine.emplace(parameters, accuracy, stationary,
                         coarse ? options : Options{Histories::none, options.should_stop});
        } catch (const RunFailure& error) {
            // Another resolution may get past the obstacle; if two fail, none will.
            if (!failure.empty()) {
                break;
            }
            failure = error.what();
            continue;
        }
        if (coarse) {
            const Errors errors = estimate_errors(*coarse, *fine);
            if (errors.worst <= parameters.tolerance) {
                return report(*fine, errors, options);
            }
            reached = std::min(reached, errors.worst);
            // No resolution makes up for a crack that is cut off before its limit.
            if (fine->result.limit_error > parameters.tolerance) {
                break;
            }
        }
        coarse = std::move(fine);
    }
    if (std::isinf(reached)) {
        throw RunFailure(failure);
    }
    std::ostringstream text;
    text.precision(2);
    text << "the tolerance of " << parameters.tolerance
         << " was not met: the estimated error reached " << reached
         << (reached < loosest_tolerance ? "; raise tolerance above that"
                                         : ", too much for any tolerance");
    throw RunFailure(text.str());
}

// Fitted to the times of random runs in the box.
double estimated_cost(const Parameters& parameters) {
    const double usual = 0.011 * std::pow(1e-4 / std::min(parameters.tolerance, 1e-3), 0.35) *
                         (1 + 0.18 * std::min(parameters.beta, 100.0));
    if (std::isinf(parameters.delta_c)) {
        return usual / 3;
    }
    // A large delta_c brings jumps, and a small gamma a steep start after each.
    const double gamma = std::max(parameters.beta / parameters.b, 0.02);
    const double creep = parameters.material == Material::viscoelastic ? 1.45 : 1;
    return usual * (1 + 0.3 * std::min(parameters.delta_c, 0.8) + 0.09 / gamma) * creep;
}

}  // namespace czsweep::converged

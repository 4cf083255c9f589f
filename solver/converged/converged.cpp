#include "converged/converged.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>
#include <string>

#include "converged/idle_time.hpp"
#include "converged/marching/march.hpp"
#include "converged/results/error_estimate.hpp"
#include "converged/results/stress_history.hpp"
#include "converged/results/tip_history.hpp"
#include "supervision.hpp"

namespace czsweep::converged {
namespace {

/// The second pass aims at this share of the tolerance, and is the last in nearly all runs.
constexpr double share_of_tolerance = 0.5;
/// Errors fall a little more slowly than the aims. So below the default tolerance that share falls
/// too, with this power of the tolerance.
constexpr double margin_exponent = 0.3;
/// The first pass aims so many times higher. Coarser ones than these would be no quicker.
constexpr double first_refinement = 40;
constexpr double coarsest_first_aim = 2e-3;
constexpr double coarsest_second_aim = 2e-4;
/// It ends once the time that is left is below this share of its aim.
constexpr double negligible_time_share = 0.1;
/// Each further pass aims so many times lower than the one before.
constexpr double later_refinement = 6;
constexpr int most_passes = 5;

/// The work that a run may take at the default tolerance, in the units of `WorkLimit`: five hundred
/// times that of the paper's case. It grows like this power of the tolerance.
constexpr double usual_work_limit = 1e9;
constexpr double work_exponent = -0.4;
/// Each corner of the load may add this share of it, up to so many corners. Memory grows with their
/// square, and would pass a gigabyte.
constexpr double work_share_of_corner = 0.1;
constexpr std::size_t most_paid_corners = 100;
/// With more than so many, it is they that use up the work.
constexpr std::size_t many_corners = 20;

/// The least error that a run claims is a multiple of this.
double nominal_aim(double tolerance) {
    return std::min(share_of_tolerance * tolerance, coarsest_second_aim);
}

double aim_of_pass(int pass, double tolerance) {
    const double tightness = std::min(1.0, tolerance / Parameters{}.tolerance);
    const double second = nominal_aim(tolerance) * std::pow(tightness, margin_exponent);
    return pass == 0 ? std::min(first_refinement * second, coarsest_first_aim)
                     : second / std::pow(later_refinement, pass - 1);
}

double work_limit(const Parameters& parameters) {
    const std::size_t corners = std::min(parameters.load_path.size(), most_paid_corners);
    return usual_work_limit * (1 + work_share_of_corner * static_cast<double>(corners)) *
           std::pow(std::min(1.0, parameters.tolerance / Parameters{}.tolerance), work_exponent);
}

/// One whole run at one resolution.
struct Pass {
    Pass(const Parameters& parameters, double aim, const PassPlan& plan,
         StationarySteps& stationary, WorkLimit& work, Histories histories)
        : accepted(parameters, aim) {
        AcceptedPanels panels(accepted);
        const auto record = [&](const Step& step) { record_profiles(profiles, panels, step); };
        result = march(accepted, plan, stationary, work,
                       histories == Histories::full ? StepObserver(record) : nullptr);
    }

    AcceptedSteps accepted;
    PassResult result;
    ZoneProfiles profiles;
};

std::string uncracked_life_caution(const AcceptedSteps& accepted) {
    const Step& last = accepted.last();
    std::ostringstream text;
    text.precision(2);
    text << "the plate is within the tolerance of its uncracked life before the crack "
         << (last.stationary ? "starts" : "reaches rupture_length")
         << ", so the times hold, but the zone was not followed beyond "
         << last.tips(last.top).zone_length() << " times the crack's initial half-length";
    return text.str();
}

Solution report(Pass& pass, const Errors& errors, const Options& options) {
    const PassResult& result = pass.result;
    Solution solution;
    solution.outcome = Outcome::ok;
    if (result.ending == Ending::uncracked_life) {
        solution.message = uncracked_life_caution(pass.accepted);
    }
    solution.steps = static_cast<std::int64_t>(pass.accepted.steps().size());
    solution.delay_time = result.delay_time;
    solution.rupture_time = std::min(result.rupture_time, pass.accepted.scheme().life());
    solution.delay_load = result.delay_load;
    solution.rupture_load = result.rupture_load;
    solution.cz_length_at_delay = result.cz_length_at_delay;
    solution.cz_length_max = result.cz_length_max;
    solution.crack_jump = result.crack_jump;
    solution.tip_exponent = pass.accepted.scheme().damage.p;
    solution.delay_time_error = errors.delay_time;
    solution.rupture_time_error = errors.rupture_time;
    solution.cz_length_at_delay_error = errors.cz_length_at_delay;
    solution.cz_length_max_error = errors.cz_length_max;
    solution.crack_jump_error = errors.crack_jump;
    if (options.histories != Histories::none) {
        solution.history = tip_history(pass.accepted, result);
    }
    if (options.histories == Histories::full) {
        solution.zone_profiles = std::move(pass.profiles);
        solution.point_histories = point_histories(pass.accepted, options);
    }
    return solution;
}

std::string missed_tolerance(double tolerance, double reached) {
    std::ostringstream text;
    text.precision(2);
    text << "the tolerance of " << tolerance << " was not met: the estimated error reached "
         << reached;
    return text.str();
}

/// For a load that starts at t = 0.
Solution solve_loaded(const Parameters& parameters, const Options& options,
                      StationarySteps& stationary) {
    WorkLimit work(options, work_limit(parameters));
    std::optional<Pass> coarse;
    double reached = HUGE_VAL;
    std::string failure;
    for (int count = 0; count < most_passes; ++count) {
        std::optional<Pass> fine;
        try {
            // A pass with nothing to compare with is never the last.
            fine.emplace(
                parameters, aim_of_pass(count, parameters.tolerance),
                coarse ? PassPlan{{coarse->accepted, coarse->result}}
                       : PassPlan{{},
                                  negligible_time_share * aim_of_pass(count, parameters.tolerance)},
                stationary, work, coarse ? options.histories : Histories::none);
        } catch (const WorkLimit::Exceeded& error) {
            if (parameters.load_path.size() > many_corners) {
                throw RunFailure(std::string(error.what()) + "; give load_path fewer corners");
            }
            failure = failure.empty() ? error.what() : failure;
            break;
        } catch (const RunFailure& error) {
            // Another resolution may get past the obstacle; if two fail, none will.
            if (!failure.empty()) {
                break;
            }
            failure = error.what();
            continue;
        }
        if (coarse) {
            // A run that needs further passes converges irregularly, so it claims no more than
            // others.
            const Errors errors =
                estimate_errors(coarse->result, fine->result, nominal_aim(parameters.tolerance),
                                parameters, count + 1 == most_passes);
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
    throw RunFailure(std::isinf(reached) ? failure
                                         : missed_tolerance(parameters.tolerance, reached));
}

}  // namespace

Solution solve(const Parameters& parameters, const Options& options, StationarySteps& stationary) {
    return with_idle_time(parameters, options, [&](const Parameters& loaded) {
        return solve_loaded(loaded, options, stationary);
    });
}

// A fit by least squares to the logarithms of the times of random runs in the range.
double estimated_cost(const Parameters& parameters) {
    const double b = std::min(parameters.b, 100.0);
    const auto corners =
        static_cast<double>(std::min(model::corners_of(parameters).size() - 1, most_paid_corners));
    const double usual = 0.007 * (1 + 0.35 * corners) * std::pow(1 + b / 10, 0.73) *
                         std::pow(1e-4 / std::min(parameters.tolerance, 4e-4), 0.25);
    if (std::isinf(parameters.delta_c)) {
        return usual / 3;
    }
    // Jumps are most frequent near delta_c = 0.6, and a small gamma makes a steep start after each.
    const double from_jumps = std::log(parameters.delta_c / 0.6);
    const double jumps = std::pow(1 + b / 10, 0.2 * std::exp(-from_jumps * from_jumps / 2));
    const double steepness = std::exp(0.45 * std::min(1.0, 0.05 * parameters.b / parameters.beta));
    return usual * jumps * steepness * (parameters.material == Material::viscoelastic ? 1.4 : 1);
}

}  // namespace czsweep::converged

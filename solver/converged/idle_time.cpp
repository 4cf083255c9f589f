#include "converged/idle_time.hpp"

#include <algorithm>
#include <vector>

#include "model/damage_law.hpp"

namespace czsweep::converged {
namespace {

Solution never_loaded(const Parameters& parameters, double t_end, const Options& options) {
    Solution solution;
    solution.outcome = Outcome::ok;
    solution.cz_length_max = solution.cz_length_max_error = 0;
    solution.tip_exponent = model::DamageLaw(parameters.b, parameters.beta).p;
    if (options.histories != Histories::none) {
        solution.history = {.time = {0, t_end},
                            .crack_tip = {1, 1},
                            .cz_tip = {1, 1},
                            .cz_length = {0, 0},
                            .opening = {0, 0},
                            .tip_stress = {not_applicable, not_applicable},
                            .crack_speed = {0, 0},
                            .stress_intensity = {0, 0}};
    }
    return solution;
}

void postpone(Solution& solution, double idle) {
    solution.delay_time += idle;
    solution.rupture_time += idle;
    History& history = solution.history;
    for (std::vector<double>* times :
         {&history.time, &solution.zone_profiles.time, &solution.point_histories.time}) {
        for (double& time : *times) {
            time += idle;
        }
    }
    if (history.time.empty()) {
        return;
    }
    for (std::vector<double>* column :
         {&history.time, &history.crack_tip, &history.cz_tip, &history.cz_length, &history.opening,
          &history.tip_stress, &history.crack_speed, &history.stress_intensity}) {
        const double first = column->front();
        column->insert(column->begin(), first);
    }
    history.time.front() = 0;
}

}  // namespace

Solution with_idle_time(const Parameters& parameters, const Options& options,
                        const std::function<Solution(const Parameters&)>& solve_loaded) {
    const std::vector<LoadPoint>& path = parameters.load_path;
    const auto loaded =
        std::find_if(path.begin(), path.end(), [](LoadPoint corner) { return corner.load > 0; });
    if (loaded - path.begin() < 2) {
        return solve_loaded(parameters);
    }
    const double idle = (loaded - 1)->time;
    Parameters later = parameters;
    if (parameters.t_end) {
        if (*parameters.t_end <= idle) {
            return never_loaded(parameters, *parameters.t_end, options);
        }
        later.t_end = *parameters.t_end - idle;
    }
    later.load_path.assign(loaded - 1, path.end());
    for (LoadPoint& corner : later.load_path) {
        corner.time -= idle;
    }
    Solution solution = solve_loaded(later);
    postpone(solution, idle);
    return solution;
}

}  // namespace czsweep::converged

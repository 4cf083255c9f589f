// Checks the converged solver's error estimates against much tighter runs, on a seeded sample of
// the box. Usage: study_errors [POINTS [SEED]]. It takes a few minutes for the default 200.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <vector>

#include "../solver/converged/box.hpp"
#include "converged/marching/march.hpp"

namespace {

using namespace czsweep;

constexpr std::array tolerances = {1e-2, 1e-4, 1e-6};

struct Tally {
    std::vector<double> ratios;  ///< For each point, the worst true error over its estimate.
    double jump_error = 0;
    int failures = 0;
};

void compare(Parameters parameters, std::array<Tally, tolerances.size()>& tallies) {
    converged::AcceptedSteps accepted(parameters, 1e-8);
    const converged::PassResult truth = testing::march_alone(accepted);
    for (std::size_t i = 0; i < tolerances.size(); ++i) {
        parameters.tolerance = tolerances[i];
        const Solution run = solve(parameters, {Histories::none});
        if (run.outcome != Outcome::ok) {
            std::printf("%s: %s\n", testing::describe(parameters).c_str(), run.message.c_str());
            ++tallies[i].failures;
            continue;
        }
        using testing::relative_error;
        const double ratio =
            std::max({relative_error(run.delay_time, truth.delay_time) / run.delay_time_error,
                      relative_error(run.rupture_time, truth.rupture_time) / run.rupture_time_error,
                      relative_error(run.cz_length_at_delay, truth.cz_length_at_delay) /
                          run.cz_length_at_delay_error});
        if (ratio > 1) {
            std::printf("%s: %.2f times the estimate\n", testing::describe(parameters).c_str(),
                        ratio);
        }
        tallies[i].ratios.push_back(ratio);
        tallies[i].jump_error =
            std::max(tallies[i].jump_error, std::abs(run.crack_jump - truth.crack_jump));
    }
}

}  // namespace

int main(int count, char** arguments) {
    const long points = count > 1 ? std::atol(arguments[1]) : 200;
    std::mt19937_64 random(count > 2 ? std::strtoull(arguments[2], nullptr, 10) : 1);
    std::array<Tally, tolerances.size()> tallies;
    for (long point = 0; point < points; ++point) {
        Parameters parameters = testing::random_point(random);
        parameters.material = point % 2 == 0 ? Material::elastic : Material::viscoelastic;
        try {
            compare(parameters, tallies);
        } catch (const std::exception& error) {
            std::printf("%s: no tight run: %s\n", testing::describe(parameters).c_str(),
                        error.what());
        }
        std::fflush(stdout);
    }
    std::printf(
        "tolerance  solved  failed  within estimate  median ratio  worst ratio  worst jump "
        "error\n");
    for (std::size_t i = 0; i < tolerances.size(); ++i) {
        std::vector<double>& ratios = tallies[i].ratios;
        std::sort(ratios.begin(), ratios.end());
        if (!ratios.empty()) {
            std::printf("%9.0e %7zu %7d %16td %13.3f %12.3f %17.1e\n", tolerances[i], ratios.size(),
                        tallies[i].failures,
                        std::upper_bound(ratios.begin(), ratios.end(), 1.0) - ratios.begin(),
                        ratios[ratios.size() / 2], ratios.back(), tallies[i].jump_error);
        }
    }
}

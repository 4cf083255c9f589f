// Checks the converged solver's error estimates against much tighter passes, on a seeded sample of
// the range. Of five points, one is from its hardest part, one is a polymer under a ramp, and one
// has a load path.
// Usage: study_errors [POINTS [SEED]]. It takes about two minutes for the default 200.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <vector>

#include "../solver/converged/measured.hpp"

namespace {

using namespace czsweep;

constexpr std::array tolerances = {1e-2, 1e-4, 1e-6};
constexpr std::array kinds = {testing::random_runaway, testing::random_plate, testing::random_plate,
                              testing::random_polymer, testing::random_path};
constexpr double tight_aim = 1e-8;

struct Tally {
    std::vector<double> ratios;  ///< For each point, the worst true error over its estimate.
    int longest_zones_within = 0;
    int jumps_within = 0;
    int failures = 0;
};

void compare(Parameters parameters, std::array<Tally, tolerances.size()>& tallies) {
    parameters.tolerance = tolerances.back();
    const converged::PassResult truth = testing::tight_pass(parameters, tight_aim);
    for (std::size_t i = 0; i < tolerances.size(); ++i) {
        parameters.tolerance = tolerances[i];
        const Solution run = solve(parameters, {Histories::none});
        if (run.outcome != Outcome::ok) {
            std::printf("%s: %s\n", testing::describe(parameters).c_str(), run.message.c_str());
            ++tallies[i].failures;
            continue;
        }
        const double ratio = testing::error_over_estimate(run, truth);
        if (ratio > 1) {
            std::printf("%s: %.2f times the estimate\n", testing::describe(parameters).c_str(),
                        ratio);
        }
        tallies[i].ratios.push_back(ratio);
        // A result that is left empty is not wrong.
        tallies[i].longest_zones_within +=
            !(testing::relative_error(run.cz_length_max, truth.cz_length_max) >
              run.cz_length_max_error);
        tallies[i].jumps_within +=
            !(std::abs(run.crack_jump - truth.crack_jump) > run.crack_jump_error);
    }
}

}  // namespace

int main(int count, char** arguments) {
    const long points = count > 1 ? std::atol(arguments[1]) : 200;
    std::mt19937_64 random(count > 2 ? std::strtoull(arguments[2], nullptr, 10) : 1);
    std::array<Tally, tolerances.size()> tallies;
    for (long point = 0; point < points; ++point) {
        const Parameters parameters = kinds[static_cast<std::size_t>(point) % kinds.size()](random);
        try {
            compare(parameters, tallies);
        } catch (const std::exception& error) {
            std::printf("%s: no tight pass: %s\n", testing::describe(parameters).c_str(),
                        error.what());
        }
        std::fflush(stdout);
    }
    std::printf(
        "tolerance  solved  failed  within estimate  median ratio  worst ratio  longest zone "
        "within  jump within\n");
    for (std::size_t i = 0; i < tolerances.size(); ++i) {
        std::vector<double>& ratios = tallies[i].ratios;
        std::sort(ratios.begin(), ratios.end());
        if (!ratios.empty()) {
            std::printf("%9.0e %7zu %7d %16td %13.3f %12.3f %20d %12d\n", tolerances[i],
                        ratios.size(), tallies[i].failures,
                        std::upper_bound(ratios.begin(), ratios.end(), 1.0) - ratios.begin(),
                        ratios[ratios.size() / 2], ratios.back(), tallies[i].longest_zones_within,
                        tallies[i].jumps_within);
        }
    }
}

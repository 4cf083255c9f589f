// The converged solver against values from elsewhere: reference tables, closed forms, and the
// published scheme.
#include <algorithm>
#include <map>
#include <numbers>

#include "reference.hpp"
#include "runs.hpp"

namespace czsweep::testing {

using std::numbers::pi;

TEST_CASE("results agree with the reference limits, within both uncertainties" *
          doctest::test_suite("thorough")) {
    std::map<std::string, Solution> solutions;
    for (const reference::Row& row : reference::read("converged.csv")) {
        const Parameters parameters = row.parameters();
        const std::string key = describe(parameters);
        if (!solutions.contains(key)) {
            solutions[key] = solved(parameters);
        }
        const Solution& solution = solutions[key];
        const std::map<std::string, double> own_errors = {
            {"delay_time", solution.delay_time_error},
            {"rupture_time", solution.rupture_time_error},
            {"cz_length_at_delay", solution.cz_length_at_delay_error},
            {"cz_length_at_rupture", parameters.tolerance}};
        // The reference solver converges slowly for gamma > 1/2, and its rows for gamma = 3/4 are
        // off by up to 1.5 times their stated uncertainty. The next test shows it.
        const double allowance = parameters.beta == 3 && parameters.b == 4 ? 1.5 : 1;
        INFO(row.line, " gave ", row.quantity_in(solution));
        CHECK(relative_error(row.quantity_in(solution), row.number("value")) <=
              allowance * row.number("relative_uncertainty") + own_errors.at(row.text("quantity")));
    }
}

TEST_CASE("for gamma = 3/4 the published scheme tends to our zone length, not the reference's" *
          doctest::test_suite("thorough")) {
    Parameters parameters = elastic(4, 3);
    parameters.rupture_length = 1.0001;
    const Solution ours = solved(parameters);
    const auto published = [&](int steps) {
        parameters.h = ours.delay_time / steps;
        return solved(parameters).cz_length_at_delay;
    };
    const double middle = published(400);
    const double early = middle - published(200);
    const double late = published(800) - middle;
    const double limit = middle + late / (1 - late / early);
    CHECK(relative_error(ours.cz_length_at_delay, limit) < 2e-5);
    CHECK(relative_error(0.07434841, limit) > 1.1e-4);
}

TEST_CASE("the crack jumps as far as an independent solver finds") {
    CHECK(std::abs(solved(elastic(4, 0.5)).crack_jump - 0.0125) < 5e-4);
    CHECK(std::abs(solved(elastic(4, 2.0 / 3)).crack_jump - 0.005) < 5e-4);
    CHECK(std::abs(solved(elastic(8, 2)).crack_jump - 0.0160) < 5e-4);
    CHECK(std::abs(solved(elastic(18.5, 4)).crack_jump - 0.0297) < 5e-4);
}

TEST_CASE("a smooth start has no jump at all") {
    CHECK(solved(elastic(4, 1)).crack_jump == 0);
    CHECK(solved(elastic(4, 2)).crack_jump == 0);
    CHECK(solved(creeping(elastic(4, 0.5))).crack_jump == 0);
}

TEST_CASE("creep that has had no time to act leaves the jump as it is") {
    const double jump = solved(elastic(18.5, 4)).crack_jump;
    CHECK(std::abs(solved(creeping(elastic(18.5, 4))).crack_jump - jump) < 1e-5);
}

TEST_CASE("a jump that creep holds back for a moment comes after that moment" *
          doctest::test_suite("thorough")) {
    Parameters parameters = creeping(elastic(49.752, 29.159, 1.463), 2299.4, 9.3845e-4);
    parameters.rupture_length = 3;
    parameters.tolerance = 2e-5;
    const Solution solution = solved(parameters);
    CHECK(solution.crack_jump == 0);
    CHECK(std::abs(solution.rupture_time / solution.delay_time - 1 - 1.17e-4) < 2e-5);
}

TEST_CASE("the tip stress is the published scheme's limit for gamma below 1/2" *
          doctest::test_suite("thorough")) {
    for (const double beta : {0.5, 1.0}) {
        Parameters parameters = elastic(4, beta, HUGE_VAL);
        parameters.t_end = 0.6;
        const double tip_stress = solved(parameters).history.tip_stress.back();
        // The published scheme errs like h^(1/2 - gamma), in this power of the stress most purely.
        const double power = (beta + 1) / 2;
        const auto published = [&](double h) {
            parameters.h = h;
            return std::pow(solved(parameters).history.tip_stress.back(), power);
        };
        const double fine = published(2.5e-4);
        const double limit = fine + (fine - published(1e-3)) / (std::pow(4, 0.5 - beta / 4) - 1);
        CHECK(relative_error(tip_stress, std::pow(limit, 1 / power)) < 5e-4);
    }
}

TEST_CASE("from gamma = 1/2 on the tip stress is infinite, with the exponent of its equation") {
    for (const double beta : {2.0, 3.0, 3.8}) {
        const Solution solution = solved(elastic(4, beta));
        const double p = solution.tip_exponent;
        CHECK(solution.history.tip_stress.back() == HUGE_VAL);
        CHECK((p > 0) == (beta > 2));
        CHECK(std::pow(std::cos(pi * p), beta) * std::sin(pi * (beta / 4 - p * beta)) ==
              doctest::Approx(std::sin(pi * beta / 4)).epsilon(1e-10));
    }
    CHECK(std::abs(solved(elastic(4, 3)).tip_exponent - 0.129) < 5e-4);
    CHECK(solved(elastic(4, 1)).tip_exponent == 0);
}

TEST_CASE("the stress beside a stationary crack's tip has its closed form") {
    Parameters parameters = elastic(4, 1, HUGE_VAL);
    parameters.t_end = 0.3;
    const ZoneProfiles profiles = solved(parameters, Histories::full).zone_profiles;
    int seen = 0;
    for (std::size_t i = 0; i < profiles.x.size(); ++i) {
        if (profiles.x[i] == 1) {
            const double exact = std::sin(pi / 4) / (pi / 4) * std::pow(profiles.time[i], -0.25);
            CHECK(relative_error(profiles.stress[i], exact) < 1e-5);
            ++seen;
        }
    }
    CHECK(seen > 10);
}

TEST_CASE("the longest zone can come after the delay time") {
    Parameters parameters = creeping(elastic(1, 0.5));
    const Solution solution = solved(parameters);
    CHECK(solution.cz_length_max > 1.1 * solution.cz_length_at_delay);
    const auto published = [&](double h) {
        parameters.h = h;
        parameters.rupture_length = 1.5;
        return solved(parameters).cz_length_max;
    };
    CHECK(relative_error(solution.cz_length_max, 2 * published(5e-4) - published(1e-3)) < 1e-3);
}

TEST_CASE("for b up to 2 an endless crack lasts exactly as long as the plate") {
    for (const double b : {0.5, 1.0, 2.0}) {
        Parameters parameters = elastic(b, b / 4);
        parameters.rupture_length = HUGE_VAL;
        const Solution solution = solved(parameters);
        CHECK(solution.rupture_time == 1);
        CHECK(solution.history.crack_tip.back() == HUGE_VAL);
    }
}

}  // namespace czsweep::testing

// Loads that are not sudden.
#include <boost/math/special_functions/beta.hpp>
#include <numbers>

#include "measured.hpp"
#include "model/load_path.hpp"
#include "runs.hpp"

namespace czsweep::testing {
namespace {

void check_alike(const Solution& one, const Solution& other, double time_ratio = 1) {
    CHECK(relative_error(one.delay_time, time_ratio * other.delay_time) < 1e-4);
    CHECK(relative_error(one.rupture_time, time_ratio * other.rupture_time) < 1e-4);
    CHECK(relative_error(one.cz_length_at_delay, other.cz_length_at_delay) < 1e-4);
}

TEST_CASE("the uncracked plate's damage under a ramp is an incomplete beta function") {
    for (const double gamma : {0.02, 0.5, 0.95}) {
        for (const double b : {0.5, 4.0, 50.0}) {
            const model::DamageLaw law(b, gamma * b);
            const model::LoadPath path({{0, 0}, {2, 1}}, law);
            for (const double held : {0.0, 1e-9, 0.3, 1e6}) {
                const double t = 2 + held;
                const double ramp = gamma * std::pow(t / 2, law.beta) * std::pow(t, gamma) *
                                    boost::math::beta(law.beta + 1, gamma) *
                                    boost::math::ibetac(gamma, law.beta + 1, held / t);
                if (ramp > 0) {
                    CHECK(std::abs(path.log_uniform_damage({1, held}) -
                                   std::log(ramp + std::pow(held, gamma))) < 1e-9);
                }
            }
            const double t_ramp = tensile_test(elastic(b, law.beta));
            const model::LoadPath slow({{0, 0}, {3 * t_ramp, 3}}, law);
            CHECK(relative_error(slow.time(slow.life()), t_ramp) < 1e-9);
        }
    }
}

TEST_CASE("a vanishing ramp gives the result of a sudden load") {
    for (const Parameters& plate : {elastic(4, 2), elastic(0.7, 0.1), elastic(18.5, 4)}) {
        const Solution sudden = solved(plate);
        CHECK(sudden.delay_load == 1);
        CHECK(sudden.rupture_load == 1);
        for (const double share : {1e-6, 1e-15, 1e-280}) {
            check_alike(solved(ramped(plate, share * sudden.delay_time)), sudden);
        }
    }
}

TEST_CASE("while a ramp lasts, a smaller delta_c is a slower ramp") {
    for (const double lambda : {0.9, 30.0}) {
        const double b = 8;
        const Solution one = solved(ramped(elastic(b, 2, 0.3), 2));
        const Solution other =
            solved(ramped(elastic(b, 2, 0.3 / lambda), 2 * std::pow(lambda, b + 1)));
        REQUIRE(std::max(one.rupture_load, other.rupture_load) < 1);
        check_alike(other, one, std::pow(lambda, b));
        CHECK(relative_error(lambda * other.rupture_load, one.rupture_load) < 1e-4);
        CHECK(relative_error(one.delay_load, one.delay_time / 2) < 1e-12);
    }
}

TEST_CASE("a constant share of the load only changes the units, near the uncracked life too") {
    for (const double delta_c : {0.238, 40.0}) {
        check_alike(solved(along(elastic(4, 2, delta_c / 2), {{0, 0.5}})),
                    solved(elastic(4, 2, delta_c)), 16);
    }
}

TEST_CASE("a ramp's zone first grows like t^(2 + 2/b)") {
    const History history = solved(ramped(elastic(4, 2), 1)).history;
    CHECK(history.stress_intensity[0] == 0);
    CHECK(relative_error(std::log(history.cz_length[9] / history.cz_length[1]) /
                             std::log(history.time[9] / history.time[1]),
                         2.5) < 1e-3);
}

TEST_CASE("a tiny crack in a tensile test hardly lowers the strength") {
    const Parameters plate = elastic(12, 5);
    double deficit = 1;
    for (const double delta_c : {5.0, 20.0, 80.0}) {
        const Solution solution = solved(ramped(elastic(12, 5, delta_c), tensile_test(plate)));
        CHECK(solution.rupture_load < 1);
        CHECK(1 - solution.rupture_load < deficit / 3);
        deficit = 1 - solution.rupture_load;
    }
    const Solution uncracked = solved(ramped(elastic(12, 5, 1e6), tensile_test(plate)));
    CHECK(uncracked.message.find("uncracked life") != std::string::npos);
    CHECK(relative_error(uncracked.rupture_load, 1) < uncracked.rupture_time_error);
}

TEST_CASE("a load that waits at 0 starts the run later") {
    const Solution prompt = solved(ramped(elastic(4, 2), 0.0078125), Histories::full);
    Parameters parameters = along(elastic(4, 2), {{0, 0}, {1, 0}, {2, 0}, {2.0078125, 1}});
    const Solution late = solved(parameters, Histories::full);
    CHECK(late.rupture_time == 2 + prompt.rupture_time);
    CHECK(late.history.time[0] == 0);
    CHECK(late.history.time[1] == 2);
    CHECK(late.history.opening.size() == late.history.time.size());
    CHECK(late.zone_profiles.time.back() == 2 + prompt.zone_profiles.time.back());
    parameters.t_end = 1.5;
    CHECK(solved(parameters).history.cz_tip == std::vector<double>{1, 1});
}

TEST_CASE("an instant step in the load opens the crack in proportion" *
          doctest::test_suite("thorough")) {
    // The zone has no time to grow, so the opening rises by S for each unit of load.
    Parameters held = along(elastic(4, 2, HUGE_VAL), {{0, 0.6}});
    held.t_end = 0.1;
    const History before = solved(held).history;
    const double S = std::sqrt(std::pow(before.cz_tip.back(), 2) - 1);
    const Solution stepped =
        solved(along(elastic(4, 2), {{0, 0.6}, {0.1, 0.6}, {0.1 + 1e-12, 3000}}));
    CHECK(relative_error(stepped.delay_load, 0.6 + (0.238 - before.opening.back()) / S) < 1e-4);
}

TEST_CASE("a crack may start just before, at or after the end of a ramp" *
          doctest::test_suite("thorough")) {
    // By the ramp's scaling law, the crack of this plate starts as the ramp ends.
    const Solution slow = solved(ramped(elastic(18.5, 9, 0.3), 1));
    const Parameters plate = elastic(18.5, 9, 0.3 / slow.delay_load);
    const double critical = slow.delay_time * std::pow(slow.delay_load, 18.5);
    for (const double change : {-1e-2, -1e-3, -1e-4, 0.0, 1e-4}) {
        const Parameters parameters = ramped(plate, critical * (1 + change));
        CHECK(error_over_estimate(solved(parameters), tight_pass(parameters, 1e-6)) < 1);
    }
}

TEST_CASE("a finely sampled path gives what a coarser one tends to" *
          doctest::test_suite("thorough")) {
    const auto life = [](int rows) {
        std::vector<LoadPoint> path;
        for (int i = 0; i <= rows; ++i) {
            path.push_back({0.03 * i / rows, std::sin(std::numbers::pi / 2 * i / rows)});
        }
        return solved(along(elastic(4, 2), path)).rupture_time;
    };
    CHECK(relative_error(life(2000), (4 * life(30) - life(15)) / 3) < 5e-5);
}

TEST_CASE("real polymers and any paths solve, within their estimates" *
          doctest::test_suite("thorough")) {
    std::mt19937_64 random(5);
    for (int point = 0; point < 16; ++point) {
        const Parameters parameters = point % 2 == 0 ? random_polymer(random) : random_path(random);
        INFO(describe(parameters));
        CHECK(error_over_estimate(solved(parameters), tight_pass(parameters, 2e-6)) < 1);
    }
}

TEST_CASE("runs that once failed, or erred, now solve" * doctest::test_suite("thorough")) {
    Parameters tight = along(with_power_law(elastic(7.8553, 0.43595, 0.00061805), 1, 3.0501e-23),
                             {{0, 0},
                              {1.6746877888039e-27, 0.02847},
                              {4.0742575544049e-27, 0.1249},
                              {8.5976100896852e-27, 0.1434},
                              {8.6033073833385e-27, 0.1746}});
    tight.tolerance = 1e-6;
    tight.rupture_length = 1.0001;
    Parameters loose = along(creeping(elastic(2.3065, 2.1123, 0.0012182), 4.1925e8, 2.2232e-8),
                             {{0, 0.4101}, {5.5641539434631e-9, 0.4481}});
    loose.tolerance = 1e-2;
    const Parameters early = with_power_law(elastic(47.63, 19.149, 1.5685e-4), 1, 4.6034e-176);
    for (const Parameters& parameters :
         {tight, loose, ramped(early, 5e-177),
          ramped(creeping(elastic(5.7797106, 3.4364191, 5.4438147), 1448.6762, 0.0018584607),
                 0.004372188),
          with_power_law(elastic(18.626085, 14.222425, 0.12357269), 0.43950219, 1.638161e-13)}) {
        INFO(describe(parameters));
        CHECK(error_over_estimate(solved(parameters),
                                  tight_pass(parameters, parameters.tolerance / 100)) < 1);
    }
}

TEST_CASE("a bad load or creep is refused with its cause") {
    const Parameters plate = elastic(4, 2);
    const auto cause = [](const Parameters& p) {
        return check(p).value_or(ParameterError{}).cause;
    };
    const auto says = [&](const Parameters& p, const char* words) {
        INFO(cause(p));
        CHECK(cause(p).find(words) != std::string::npos);
    };
    says(along(plate, {{0, 1}, {1, 0.5}}), "unloading");
    says(along(plate, {{0, 0.5}, {1, 0.5}, {1, 1}}), "duration");
    says(along(plate, {{1, 1}}), "start at the time 0");
    says(along(plate, {{0, 0}}), "above 0");
    says(with_terms(plate, {{-1, 1}}), "strength");
    says(with_power_law(plate, 1.5, 1), "at most 1");
    for (Parameters general : {ramped(plate, 1), along(plate, {{0, 1}}),
                               with_terms(plate, {{1, 1}}), with_power_law(plate, 1, 1)}) {
        general.h = 1e-3;
        says(general, "h: auto");
    }
    Parameters stationary = ramped(elastic(4, 2, HUGE_VAL), 10);
    stationary.t_end = 8;
    CHECK(cause(stationary).empty());
    stationary.t_end = 8.2;
    says(stationary, "life under this load");
}

}  // namespace
}  // namespace czsweep::testing

#include <doctest/doctest.h>

#include <cmath>

#include "design/search.hpp"
#include "design/uncracked_plate.hpp"

using namespace czsweep;
using namespace czsweep::design;

namespace {

/// A plate whose delta_c is the critical opening, and whose times are in seconds.
Question opening_for(double life, const Parameters& parameters = {.b = 4, .beta = 2}) {
    return {key_index("critical_opening"), life, 1, [parameters](double opening) {
                Plate plate{parameters, 1};
                plate.parameters.delta_c = opening;
                return plate;
            }};
}

/// In place of the solver. Where `life_of` gives NaN, it fails.
Solve solver_with(const std::function<double(double delta_c)>& life_of) {
    return [life_of](const Parameters& parameters, const Options& /*options*/) {
        Solution solution;
        solution.rupture_time = life_of(parameters.delta_c);
        solution.rupture_time_error = 1e-5;
        solution.outcome = std::isnan(solution.rupture_time) ? Outcome::failed : Outcome::ok;
        solution.message = std::isnan(solution.rupture_time) ? "broke down" : "";
        return solution;
    };
}

double cubic_life(double delta_c) {
    return 1 / (1 + std::pow(delta_c, -3));
}

}  // namespace

TEST_CASE("an uncracked plate's life has a closed form under a sudden load and under a ramp") {
    CHECK(UncrackedPlate({.b = 12, .beta = 3}).life() == doctest::Approx(1).epsilon(1e-10));
    for (const auto& [b, beta] : {std::pair{4.0, 2.0}, {40.0, 1.0}, {30.0, 28.0}, {0.7, 0.2}}) {
        // t^(b + 1) = t_ramp^b [gamma B(beta + 1, gamma)]^(-1 / gamma)
        const double gamma = beta / b;
        const double mean =
            std::tgamma(beta + 1) * std::tgamma(gamma + 1) / std::tgamma(beta + gamma + 1);
        const double life = std::pow(std::pow(1e3, b) * std::pow(mean, -1 / gamma), 1 / (b + 1));
        CHECK(UncrackedPlate({.b = b, .beta = beta, .t_ramp = 1e3}).life() ==
              doctest::Approx(life).epsilon(1e-8));
    }
}

TEST_CASE("a search finds the value with a known life, within its estimate") {
    for (const double life : {1e-30, 1e-3, 0.5, 0.999}) {
        const Answer answer = search(opening_for(life), solver_with(cubic_life), {});
        REQUIRE(answer.solution.outcome == Outcome::ok);
        const double exact = std::cbrt(life / (1 - life));
        CHECK(std::abs(answer.solution.rupture_time / life - 1) < 1e-4);
        CHECK(std::abs(answer.value / exact - 1) < answer.error);
        CHECK(answer.error < 1e-4 / (3 * (1 - life)));
        CHECK(answer.solves <= 8);
    }
}

TEST_CASE("a search undoes the solver, and keeps the solution of the plate that it found") {
    Parameters parameters{.b = 12, .beta = 4, .material = Material::viscoelastic, .delta_c = 0.4};
    const Answer answer =
        search(opening_for(solve(parameters).rupture_time, parameters), solve, {Histories::full});
    CHECK(std::abs(answer.value / 0.4 - 1) < answer.error);
    CHECK(answer.solves <= 6);
    parameters.delta_c = answer.value;
    CHECK(answer.solution.delay_time == solve(parameters).delay_time);
    CHECK(!answer.solution.zone_profiles.x.empty());
}

TEST_CASE("a life out of reach costs no solve, and the message gives the possible ones") {
    const Parameters late{.b = 4, .beta = 2, .load_path = {{0, 0}, {2, 0}, {2 + 1e-9, 1}}};
    for (const double life : {1.5, 3.5}) {
        const Answer answer = search(opening_for(life, late), solve, {});
        CHECK(answer.is_out_of_reach);
        CHECK(answer.solves == 0);
        CHECK(std::isnan(answer.value));
        CHECK(answer.solution.message.ends_with(
            "above 2 s, when the load begins, and below 3 s, the life of an uncracked plate"));
    }
    CHECK(search(opening_for(1 - 1e-5), solve, {}).is_out_of_reach);
}

TEST_CASE("a life that the plate jumps over is out of reach") {
    const Answer answer = search(
        opening_for(0.3), solver_with([](double delta_c) { return delta_c < 2 ? 0.1 : 0.5; }), {});
    CHECK(answer.is_out_of_reach);
    CHECK(answer.solution.message.find("jumps from 0.1 s to 0.5 s at 2 m") != std::string::npos);
}

TEST_CASE("a search meets the tolerance although the solver's error is rough") {
    const auto rough = [](double delta_c) {
        return cubic_life(delta_c) * (delta_c < 1 ? 1 - 6e-5 : 1 + 6e-5);
    };
    const Answer answer = search(opening_for(0.5), solver_with(rough), {});
    REQUIRE(answer.solution.outcome == Outcome::ok);
    CHECK(std::abs(answer.solution.rupture_time / 0.5 - 1) <= 1e-4);
}

TEST_CASE("a search gets past one failed solve, but gives no number where the solver fails") {
    int calls = 0;
    const auto fails_once = [&](double delta_c) {
        return ++calls == 2 ? NAN : cubic_life(delta_c);
    };
    CHECK(search(opening_for(0.5), solver_with(fails_once), {}).value ==
          doctest::Approx(1).epsilon(1e-4));

    const auto fails_at_root = [](double delta_c) {
        return std::abs(delta_c - 1) < 0.01 ? NAN : cubic_life(delta_c);
    };
    const Answer answer = search(opening_for(0.5), solver_with(fails_at_root), {});
    CHECK(answer.solution.outcome == Outcome::failed);
    CHECK(!answer.is_out_of_reach);
    CHECK(std::isnan(answer.value));
    CHECK(std::isnan(answer.solution.rupture_time));
    CHECK(answer.solution.message.ends_with("broke down"));
}

TEST_CASE("a search stops when it is asked to") {
    const Answer answer = search(opening_for(0.1), solve, {.should_stop = [] { return true; }});
    CHECK(answer.solution.outcome == Outcome::stopped);
    CHECK(std::isnan(answer.value));
}

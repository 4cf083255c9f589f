// What the converged solver records, and how it ends a run.
#include <algorithm>
#include <tuple>

#include "runs.hpp"

namespace czsweep::testing {
namespace {

std::size_t row_at(const History& history, double time) {
    const auto found = std::find(history.time.begin(), history.time.end(), time);
    REQUIRE(found != history.time.end());
    return static_cast<std::size_t>(found - history.time.begin());
}

}  // namespace

TEST_CASE("a history starts at 0, shows both sides of the jump, and ends at rupture") {
    const Solution solution = solved(elastic(4, 0.5));
    const History& history = solution.history;
    CHECK(std::tuple(history.time[0], history.crack_tip[0], history.cz_tip[0]) ==
          std::tuple(0.0, 1.0, 1.0));
    const std::size_t before = row_at(history, solution.delay_time);
    CHECK(history.time[before + 1] == solution.delay_time);
    CHECK(history.crack_tip[before] == 1);
    CHECK(history.crack_tip[before + 1] == doctest::Approx(1 + solution.crack_jump).epsilon(1e-7));
    CHECK(history.cz_tip[before + 1] == doctest::Approx(history.cz_tip[before]).epsilon(1e-12));
    CHECK(history.cz_length[before] == doctest::Approx(solution.cz_length_at_delay).epsilon(1e-12));
    CHECK(std::abs(history.cz_length[before + 1] - 0.0935) < 5e-4);
    CHECK(history.opening[before] == 0.238);
    CHECK(history.time.back() == solution.rupture_time);
    CHECK(history.crack_tip.back() == 20);
}

TEST_CASE("for a large b the history has no gap before the delay time") {
    const Solution solution = solved(elastic(25, 10, 0.1));
    const std::size_t start = row_at(solution.history, solution.delay_time);
    CHECK(solution.history.time[start - 1] > 0.8 * solution.delay_time);
}

TEST_CASE("a jump past the rupture length is rupture") {
    Parameters parameters = elastic(6, 1.5, 1);
    parameters.rupture_length = 2;
    const Solution solution = solved(parameters);
    CHECK(solution.rupture_time == solution.delay_time);
    CHECK(solution.crack_jump > 1);
    CHECK(solution.history.crack_tip.back() == 2);
}

TEST_CASE("t_end stops a run on the result that it takes without it") {
    Parameters parameters = creeping(elastic(4, 1));
    const Solution whole = solved(parameters);
    const History& history = whole.history;
    const std::size_t start = row_at(history, whole.delay_time);
    for (const std::size_t row :
         {start / 2, start - 1, start + 1, start + 90, history.time.size() - 80}) {
        parameters.t_end = history.time[row];
        const Solution cut = solved(parameters);
        CAPTURE(row);
        CHECK(cut.history.time.back() == history.time[row]);
        CHECK(relative_error(cut.history.cz_tip.back(), history.cz_tip[row]) < 3e-4);
        CHECK(relative_error(cut.history.cz_length.back(), history.cz_length[row]) < 3e-4);
        CHECK(std::isnan(cut.delay_time) == (row < start));
        CHECK(std::isnan(cut.rupture_time));
        CHECK(std::isnan(cut.rupture_time_error));
    }
    parameters.t_end = 0.5;
    CHECK(solved(parameters).rupture_time == whole.rupture_time);
}

TEST_CASE("results do not depend on how much history is kept") {
    const Parameters parameters = creeping(elastic(8, 2));
    const Solution none = solved(parameters, Histories::none);
    const Solution full = solved(parameters, Histories::full);
    CHECK(none.history.time.empty());
    CHECK(none.rupture_time == full.rupture_time);
    CHECK(none.rupture_time_error == full.rupture_time_error);
    CHECK(none.cz_length_max == full.cz_length_max);
}

TEST_CASE("full histories are sorted, finite, and open by delta_c at a moving crack's tip") {
    for (const Parameters& parameters :
         {creeping(elastic(4, 1), 50), elastic(35, 8), elastic(1, 0.3, 1e-3)}) {
        INFO(describe(parameters));
        const Solution solution = solved(parameters, Histories::full);
        const ZoneProfiles& zone = solution.zone_profiles;
        REQUIRE(zone.time.size() > 500);
        for (std::size_t i = 1; i < zone.time.size(); ++i) {
            REQUIRE(std::tie(zone.time[i - 1], zone.x[i - 1]) <= std::tie(zone.time[i], zone.x[i]));
            REQUIRE((zone.stress[i] > 1 && zone.stress[i] < HUGE_VAL && zone.opening[i] >= 0));
            if (zone.time[i] > zone.time[i - 1] && zone.time[i] > solution.delay_time) {
                REQUIRE(relative_error(zone.opening[i], parameters.delta_c) < 5e-3);
            }
        }
        const PointHistories& points = solution.point_histories;
        REQUIRE(points.time.size() > 500);
        for (std::size_t i = 1; i < points.time.size(); ++i) {
            REQUIRE(std::tie(points.x[i - 1], points.time[i - 1]) <=
                    std::tie(points.x[i], points.time[i]));
            REQUIRE((points.stress[i] > 0.999 && points.stress[i] < HUGE_VAL));
        }
    }
}

TEST_CASE("a converged run stops when asked") {
    int polls = 0;
    const Solution solution = solve(elastic(4, 2), {Histories::tips, [&] { return ++polls > 20; }});
    CHECK(solution.outcome == Outcome::stopped);
    CHECK(polls == 21);
    CHECK(std::isnan(solution.delay_time));
}

TEST_CASE("a run that cannot meet its tolerance says what it reached" *
          doctest::test_suite("thorough")) {
    // So close to b = 2 the crack nears its limit too slowly for any length that a double holds.
    Parameters parameters = elastic(2.002, 1, 1e-3);
    parameters.rupture_length = HUGE_VAL;
    parameters.tolerance = 1e-3;
    const Solution solution = solve(parameters);
    CHECK(solution.outcome == Outcome::failed);
    CHECK(solution.message.find("the estimated error reached") != std::string::npos);
    CHECK(std::isnan(solution.rupture_time));
}

TEST_CASE("a delay time too small for a double is a failure, not a zero") {
    const Solution solution = solve(elastic(100, 20, 1e-4));
    CHECK(solution.outcome == Outcome::failed);
    CHECK(solution.message.find("too small for a double") != std::string::npos);
}

}  // namespace czsweep::testing

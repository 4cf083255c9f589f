// Series and power laws of creep, and the speed of the crack.
#include <algorithm>
#include <array>
#include <numbers>

#include "measured.hpp"
#include "model/creep_law.hpp"
#include "reference.hpp"
#include "runs.hpp"

namespace czsweep::testing {
namespace {

using std::numbers::pi;

/// n in da/dt ~ K^n, while the crack grows from 5 to 20.
double speed_exponent(const Parameters& parameters) {
    const History history = solved(parameters).history;
    const std::size_t last = history.time.size() - 1;
    const auto first = static_cast<std::size_t>(std::ranges::lower_bound(history.crack_tip, 5) -
                                                history.crack_tip.begin());
    return std::log(history.crack_speed[last] / history.crack_speed[first]) /
           std::log(history.stress_intensity[last] / history.stress_intensity[first]);
}

TEST_CASE("general creep and loads give the reference limits, within their uncertainty") {
    Parameters last;
    Solution solution;
    for (const reference::Row& row : reference::read("general.csv")) {
        if (row.parameters() != last) {
            solution = solved(last = row.parameters(), Histories::none);
        }
        INFO(row.line, " gave ", row.quantity_in(solution));
        CHECK(relative_error(row.quantity_in(solution), row.number("value")) <=
              row.number("relative_uncertainty"));
    }
}

TEST_CASE("the table of a series is its sum, before, within and after its terms") {
    const std::vector<CreepTerm> terms = polymer_terms(31, 1e-35, 20, 0.01);
    const model::CreepLaw law(with_terms(elastic(4, 2), terms), 1);
    for (int place = -1300; place < 0; place += 7) {
        const double log_time = 0.1 * place;
        double sum = 0;
        double by_log_time = 0;
        for (const auto& [strength, theta] : terms) {
            const double x = std::exp(log_time) / theta;
            sum -= strength * std::expm1(-x);
            by_log_time += strength * x * std::exp(-x);
        }
        double value = 0;
        double slope = 0;
        law.evaluate({&log_time, 1}, {&value, 1}, {&slope, 1});
        CHECK(relative_error(value, sum) < 1e-8);
        CHECK(std::abs(slope - by_log_time) < 1e-6 * sum);
    }
}

TEST_CASE("a series or a power law that equals one term gives the result of m and theta") {
    const Parameters plate = elastic(6, 2);
    const double one_term = solved(creeping(plate, 2048, 1.0 / 1024)).rupture_time;
    CHECK(solved(with_terms(plate, {{2, 1.0 / 1024}})).rupture_time == one_term);
    const Parameters split =
        with_terms(plate, {{0.5, 1.0 / 1024}, {0, 3}, {1.5, 1.0 / 1024}, {7, 1e300}});
    CHECK(relative_error(solved(split).rupture_time, one_term) < 1e-6);
    CHECK(relative_error(solved(with_power_law(plate, 1, 1e-3)).rupture_time,
                         solved(creeping(plate, 1e3, 1e12)).rupture_time) < 1e-6);
}

TEST_CASE("terms that are over at once only soften the solid") {
    CHECK(relative_error(
              solved(with_terms(elastic(4, 2, 0.6), {{1, 1e-300}, {1, 1e-200}})).rupture_time,
              solved(elastic(4, 2, 0.2)).rupture_time) < 1e-4);
}

// The law also needs the remote stress to do no damage to speak of, so t^gamma is small here.
TEST_CASE("a crack with a short zone has a speed in a power of K") {
    for (const double b : {4.0, 18.5}) {
        const Parameters plate = elastic(b, 0.75 * b, 1e-3);
        CHECK(relative_error(speed_exponent(plate), 2 * (b - 1)) < 1e-3);
        for (const double p : {0.3, 1.0}) {
            CHECK(relative_error(speed_exponent(with_power_law(elastic(b, 0.75 * b, 1e4), p,
                                                               b < 5 ? 1e-40 : 1e-60)),
                                 2 + 2 * (b - 2) / (1 + p * b)) < 1e-3);
        }
    }
}

TEST_CASE("the crack's speed is the slope of its history, in both solvers") {
    Parameters published = elastic(4, 2);
    published.h = 2e-4;
    for (Parameters parameters : {elastic(4, 2), ramped(elastic(6, 4), 0.1), published}) {
        // A difference between rows magnifies their errors.
        parameters.tolerance = 1e-6;
        const Solution solution = solved(parameters);
        const History& history = solution.history;
        REQUIRE(history.crack_speed.size() == history.time.size());
        for (std::size_t i = 1; i < history.time.size(); ++i) {
            const double a = history.crack_tip[i];
            const double load = parameters.t_ramp > 0 ? history.time[i] / parameters.t_ramp : 1;
            CHECK(relative_error(history.stress_intensity[i], load * std::sqrt(pi * a)) < 1e-3);
            if (history.time[i] <= solution.delay_time) {
                CHECK(history.crack_speed[i] == 0);
            } else if (a > 1.01) {
                const double slope =
                    (a - history.crack_tip[i - 1]) / (history.time[i] - history.time[i - 1]);
                const auto [low, high] =
                    std::minmax(history.crack_speed[i - 1], history.crack_speed[i]);
                CHECK((slope > 0.99 * low && slope < 1.01 * high));
            }
        }
    }
    const History jumping = solved(elastic(18.5, 4)).history;
    CHECK(std::ranges::count(jumping.crack_speed, HUGE_VAL) >= 1);
}

// The zone's stress tends to t^(-1/b) everywhere, and it forms so early that all of its opening
// creeps for the whole time.
TEST_CASE("as b grows, the delay time is where Dugdale's opening reaches delta_c") {
    const auto miss = [](const Parameters& given, const auto& gain) {
        Parameters parameters = given;
        parameters.rupture_length = 1.0001;
        const Solution solution = solved(parameters, Histories::none);
        const double stress = std::pow(solution.delay_time, -1 / parameters.b);
        const double opening =
            -2 / pi * stress * std::log(std::cos(pi / 2 * solution.delay_load / stress));
        return relative_error(gain(solution.delay_time) * opening, parameters.delta_c);
    };
    const auto misses = [&](double b) {
        const Parameters plate = elastic(b, b / 2, 0.4);
        const double theta = std::pow(0.3, b);
        return std::array{
            miss(with_power_law(plate, 0.3, theta),
                 [&](double t) { return 1 + std::pow(t / theta, 0.3); }),
            miss(with_terms(plate, {{0.2, theta / 100}, {0.3, theta}, {1, 100 * theta}}),
                 [&](double t) {
                     return 1 - 0.2 * std::expm1(-100 * t / theta) - 0.3 * std::expm1(-t / theta) -
                            std::expm1(-t / theta / 100);
                 }),
            miss(ramped(plate, 1e-2), [](double /*t*/) { return 1; })};
    };
    const auto coarse = misses(25);
    const auto fine = misses(100);
    for (std::size_t i = 0; i < fine.size(); ++i) {
        INFO(i, ": ", coarse[i], " then ", fine[i]);
        CHECK(fine[i] < 0.05);
        CHECK(fine[i] < 0.5 * coarse[i]);
    }
}

}  // namespace
}  // namespace czsweep::testing

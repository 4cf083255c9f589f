// The published scheme against values from elsewhere.
#include <array>

#include "reference.hpp"
#include "runs.hpp"
#include "transcription.hpp"

using namespace czsweep;
using namespace czsweep::test;

namespace {

void check_table(const std::string& name, double tolerance) {
    for (const auto& row : reference::read(name)) {
        INFO(row.line);
        Parameters p = row.parameters();
        p.rupture_length = row.cells.contains("rupture_length") ? p.rupture_length : 1.2;
        CHECK(relative_error(row.quantity_in(solved(p)), row.number("value")) < tolerance);
    }
}

void check_against_transcription(const Parameters& p) {
    INFO("b = ", p.b, ", beta = ", p.beta, ", material ", static_cast<int>(p.material));
    const Solution expected = transcription::solve(p);
    const Solution actual = solved(p);
    REQUIRE(actual.history.time.size() == expected.history.time.size() + (p.t_end ? 1 : 2));
    for (const auto column : {&History::time, &History::crack_tip, &History::cz_tip,
                              &History::cz_length, &History::opening, &History::tip_stress}) {
        bool agrees = true;
        for (std::size_t i = 0; i < expected.history.time.size(); ++i) {
            agrees &= relative_error((actual.history.*column)[i + 1],
                                     (expected.history.*column)[i]) < 1e-6;
        }
        CHECK(agrees);
    }
    if (!p.t_end) {
        CHECK(relative_error(actual.delay_time, expected.delay_time) < 1e-7);
        CHECK(relative_error(actual.cz_length_at_delay, expected.cz_length_at_delay) < 1e-7);
        CHECK(relative_error(actual.rupture_time, expected.rupture_time) < 1e-7);
    }
}

}  // namespace

TEST_CASE("a stationary crack and its delay time match a separate program") {
    check_table("uniform.csv", 1e-5);
}

TEST_CASE("a moving crack matches a separate program") {
    check_table("uniform-moving.csv", 1e-5);
}

TEST_CASE("every step matches the transcription of the paper") {
    for (const Material material : materials) {
        check_against_transcription({4, 2, material, 2e-4, 0, 0.238, 5, 1, 4});
        check_against_transcription({4, 0.5, material, 4e-4, 0, 0.238, 5, 1, 3});
        check_against_transcription({2.6, 2.1, material, 3e-3, 0, 0.31, 40, 0.02, 3});
        check_against_transcription({7, 2.5, material, 2e-4, 0, 0.4, 90, 0.3, 5});
        check_against_transcription({1.3, 0.4, material, 0.01, 0, 0.3, 2, 0.1, 3});
        check_against_transcription({3, 1, material, 0.01, 0, inf, 5, 0.2, 20, 0.8});
    }
}

TEST_CASE("the paper's tip stresses come out to the printed digits") {
    constexpr std::array beta_2 = {1.39334, 1.44340, 1.49319, 1.54250, 1.59121, 1.63929};
    constexpr std::array beta_half = {1.17767, 1.18144, 1.18438, 1.18667, 1.18844, 1.18980};
    double h = 0.04;
    for (std::size_t i = 0; i < beta_2.size(); ++i, h /= 2) {
        const auto tip_stress = [h](double beta) {
            return solved({.b = 4, .beta = beta, .h = h, .delta_c = inf, .t_end = 0.6})
                .history.tip_stress.back();
        };
        CAPTURE(h);
        CHECK(std::abs(tip_stress(2) - beta_2[i]) <= 5e-6);
        if (i == 4) {
            // The one exception. The transcription too gives 1.1884347, which is 3e-7 short of
            // rounding to the printed value.
            CHECK(std::abs(tip_stress(0.5) - 1.1884347) <= 5e-8);
        } else {
            CHECK(std::abs(tip_stress(0.5) - beta_half[i]) <= 5e-6);
        }
    }
}

TEST_CASE("the paper's delay and rupture times for b = 4, beta = 2") {
    const Solution elastic = solved({4, 2, Material::elastic, 4e-4});
    CHECK(std::abs(elastic.delay_time - 0.00385) <= 5e-6);
    CHECK(relative_error(elastic.rupture_time, 0.01892) < 0.02);
    CHECK(elastic.message.empty());

    const Solution viscoelastic = solved({4, 2, Material::viscoelastic, 4e-4});
    CHECK(relative_error(viscoelastic.rupture_time, 0.01861) < 0.03);
    // The paper prints this delay time twice: 0.00366, and 0.00364, which takes a finer mesh.
    CHECK(std::abs(viscoelastic.delay_time - 0.00366) <= 5e-6);
    CHECK(std::abs(solved({4, 2, Material::viscoelastic, 1e-4}).delay_time - 0.00364) <= 5e-6);
}

TEST_CASE("every cell of the paper's four tables solves, near its converged value") {
    int runs = 0;
    for (const auto& row : reference::read("converged.csv")) {
        Parameters p = row.parameters();
        if (p.b > 4 || p.delta_c != 0.238 || p.rupture_length != 20 ||
            row.text("quantity") != "rupture_time") {
            continue;
        }
        INFO(row.line);
        p.h = 4e-4;
        const Solution solution = solved(p, Histories::none);
        CHECK(relative_error(solution.rupture_time, row.number("value")) < 0.025);
        CHECK(solution.cz_length_at_delay > 0);
        CHECK(solution.message.empty());
        ++runs;
    }
    CHECK(runs == 18);
}

TEST_CASE("with h falling, results approach the converged values") {
    int values = 0;
    for (const auto& row : reference::read("converged.csv")) {
        Parameters p = row.parameters();
        const bool rupture = row.text("quantity") == "rupture_time" && p.rupture_length == 2;
        if (p.b != 4 || p.delta_c != 0.238 || !(rupture || row.text("quantity") == "delay_time")) {
            continue;
        }
        INFO(row.line);
        p.rupture_length = rupture ? 2 : 1.001;
        const auto error_at = [&](double h) {
            p.h = h;
            return relative_error(row.quantity_in(solved(p)), row.number("value"));
        };
        const double fine = error_at(4e-5);
        CHECK(fine < std::max(error_at(8e-4) / 2, 3 * row.number("relative_uncertainty")));
        CHECK(fine < 5e-3);
        ++values;
    }
    CHECK(values == 20);
}

TEST_CASE("the zone of a stationary crack converges at about first order in h") {
    for (const double beta : {0.5, 2.0}) {
        const auto length = [beta](double h) {
            return solved({.b = 4, .beta = beta, .h = h, .delta_c = inf, .t_end = 0.6})
                .history.cz_length.back();
        };
        for (const double h : {0.01, 0.005}) {
            const double middle = length(h / 2);
            const double order = std::log2((length(h) - middle) / (middle - length(h / 4)));
            INFO("beta = ", beta, ", h = ", h);
            CHECK(order > 0.9);
            CHECK(order < 1.1);
        }
    }
}

TEST_CASE(
    "at a stationary crack the zone's length is of first order, and the tip stress of order 1/2 - "
    "gamma") {
    for (const double beta : {0.5, 1.0}) {
        CAPTURE(beta);
        const auto history = [beta](double h) {
            return solved({.b = 4, .beta = beta, .h = h, .delta_c = inf, .t_end = 0.6}).history;
        };
        const std::array meshes = {history(0.0025), history(0.00125), history(0.000625)};
        const auto order_of = [&](std::vector<double> History::*column) {
            const auto end = [&](std::size_t mesh) { return (meshes[mesh].*column).back(); };
            return std::log2((end(0) - end(1)) / (end(1) - end(2)));
        };
        CHECK(std::abs(order_of(&History::cz_length) - 1) < 0.08);
        CHECK(std::abs(order_of(&History::tip_stress) - (0.5 - beta / 4)) < 0.005);
    }
}

TEST_CASE("the error of the rupture time falls with an order near 1") {
    int cases = 0;
    for (const auto& row : reference::read("converged.csv")) {
        Parameters p = row.parameters();
        if (p.b != 4 || p.beta > 2 || p.delta_c != 0.238 || p.rupture_length != 2 ||
            row.text("quantity") != "rupture_time") {
            continue;
        }
        INFO(row.line);
        const auto error_at = [&](double h) {
            p.h = h;
            return relative_error(solved(p, Histories::none).rupture_time, row.number("value"));
        };
        const double order = std::log2(error_at(5e-5) / error_at(1.25e-5)) / 2;
        CHECK(order > 0.7);
        CHECK(order < 1.1);
        ++cases;
    }
    CHECK(cases == 8);
}

TEST_CASE("every gamma from 0.1 to 0.99 solves for b = 3 and 4") {
    for (const double b : {3, 4}) {
        for (int percent = 10; percent < 100; ++percent) {
            for (const Material material : materials) {
                // The late stage is the same at every length, so most runs stop soon after it
                // starts.
                const double length = percent % 30 == 10 || percent == 99 ? 20 : 4;
                const Solution solution =
                    solved({b, b * percent / 100, material, 4e-4, 0, 0.238, 5, 1, length});
                CHECK(solution.rupture_time > solution.delay_time);
            }
        }
    }
}

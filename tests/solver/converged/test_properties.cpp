// Facts that hold all over the box of parameters, on seeded samples.
#include <algorithm>

#include "converged/marching/march.hpp"
#include "runs.hpp"

namespace czsweep::testing {
namespace {

void check_course(const Parameters& parameters, const Solution& solution) {
    INFO(describe(parameters));
    CHECK(solution.delay_time > 0);
    CHECK(solution.delay_time <= solution.rupture_time);
    CHECK(solution.rupture_time <= 1);
    CHECK(solution.cz_length_max >= solution.cz_length_at_delay);
    CHECK(solution.rupture_time_error <= parameters.tolerance);

    const History& history = solution.history;
    CHECK(std::is_sorted(history.time.begin(), history.time.end()));
    CHECK(std::is_sorted(history.crack_tip.begin(), history.crack_tip.end()));
    CHECK(std::is_sorted(history.cz_tip.begin(), history.cz_tip.end()));
    // The length is recorded apart from the tips, so this shows that none was held from falling.
    double mismatch = 0;
    for (std::size_t i = 0; i < history.time.size(); ++i) {
        mismatch += relative_error(history.crack_tip[i] + history.cz_length[i], history.cz_tip[i]);
    }
    CHECK(mismatch < parameters.tolerance * static_cast<double>(history.time.size()));
}

}  // namespace

TEST_CASE("every corner of the box solves" * doctest::test_suite("thorough")) {
    for (const double b : {0.5, 50.0}) {
        for (const double gamma : {0.02, 0.95}) {
            for (const double delta_c : {1e-4, 3.0}) {
                Parameters point = elastic(b, gamma * b, delta_c);
                point.tolerance = 1e-3;
                for (const Parameters& corner :
                     {point, creeping(point, 0.1, 1e-4), creeping(point, 0.1, 100),
                      creeping(point, 1e4, 1e-4), creeping(point, 1e4, 100)}) {
                    check_course(corner, solved(corner));
                }
            }
        }
    }
}

TEST_CASE("times are ordered, tips never fall, and creep never postpones the start") {
    std::mt19937_64 random(1);
    for (int i = 0; i < 20; ++i) {
        Parameters parameters = random_point(random);
        parameters.tolerance = 1e-3;
        const Solution with_creep = solved(parameters);
        check_course(parameters, with_creep);
        parameters.material = Material::elastic;
        const Solution without = solved(parameters);
        check_course(parameters, without);
        CHECK(with_creep.delay_time <=
              without.delay_time * (1 + with_creep.delay_time_error + without.delay_time_error));
    }
}

TEST_CASE("as m vanishes the solid becomes elastic" * doctest::test_suite("thorough")) {
    std::mt19937_64 random(2);
    for (int i = 0; i < 6; ++i) {
        Parameters parameters = random_point(random);
        parameters.m = 1e-9;
        const Solution faint = solved(parameters);
        parameters.m = 0;
        const Solution none = solved(parameters);
        parameters.material = Material::elastic;
        const Solution plain = solved(parameters);
        INFO(describe(parameters));
        CHECK(none.rupture_time == plain.rupture_time);
        CHECK(relative_error(faint.delay_time, plain.delay_time) < 1e-4);
        CHECK(relative_error(faint.rupture_time, plain.rupture_time) < 1e-4);
    }
}

TEST_CASE("for a small delta_c the results scale as powers of it") {
    std::mt19937_64 random(3);
    for (int i = 0; i < 8; ++i) {
        const Parameters point = random_point(random);
        const Solution one = solved(elastic(point.b, point.beta, 1e-4));
        const Solution two = solved(elastic(point.b, point.beta, 2e-4));
        INFO(describe(point));
        CHECK(relative_error(two.delay_time / one.delay_time, std::exp2(point.b)) < 2e-4);
        CHECK(relative_error(two.cz_length_at_delay / one.cz_length_at_delay, 4) < 2e-4);
        // The law for t_r needs the damage from the remote load, about t_r^gamma, to be small.
        if (point.b > 3 && std::pow(two.rupture_time, point.beta / point.b) < 1e-5) {
            CHECK(relative_error(two.rupture_time / one.rupture_time, std::exp2(point.b - 2)) <
                  1e-3);
        }
    }
}

TEST_CASE("a smooth start may speed the tip up many times over") {
    // The delay times obey the law for a small delta_c.
    const Solution one = solved(elastic(39.65, 1.828, 1.048e-3));
    const Solution two = solved(elastic(39.65, 1.828, 0.524e-3));
    CHECK(relative_error(one.delay_time / two.delay_time, std::exp2(39.65)) < 1e-3);
    CHECK(one.crack_jump == 0);

    converged::AcceptedSteps accepted(elastic(17.49, 0.5198, 0.02899), 1e-5);
    (void)march_alone(accepted);
    CHECK(accepted.last().stage == 1);
}

TEST_CASE("the estimate holds where two passes tend to err alike" *
          doctest::test_suite("thorough")) {
    Parameters short_rest = elastic(45.3325, 21.0924, 0.343164);
    short_rest.rupture_length = 2;
    short_rest.tolerance = 1e-6;
    Parameters kink = creeping(elastic(5.092966, 2.43769, 1.283769), 7781.59, 0.001924865);
    kink.tolerance = 1e-6;
    for (const Parameters& parameters : {short_rest, kink, elastic(19.9448, 9.86242, 0.385384)}) {
        INFO(describe(parameters));
        const Solution run = solved(parameters, Histories::none);
        converged::AcceptedSteps accepted(parameters, parameters.tolerance / 100);
        const double truth = march_alone(accepted).rupture_time;
        CHECK(relative_error(run.rupture_time, truth) <= run.rupture_time_error);
    }
}

TEST_CASE("the estimated errors bound the true ones" * doctest::test_suite("thorough")) {
    std::mt19937_64 random(4);
    for (int i = 0; i < 8; ++i) {
        Parameters parameters = random_point(random);
        parameters.tolerance = 1e-6;
        const Solution tight = solved(parameters, Histories::none);
        for (const double tolerance : {1e-2, 1e-4}) {
            parameters.tolerance = tolerance;
            const Solution loose = solved(parameters, Histories::none);
            INFO(describe(parameters));
            CHECK(relative_error(loose.delay_time, tight.delay_time) <= loose.delay_time_error);
            CHECK(relative_error(loose.rupture_time, tight.rupture_time) <=
                  loose.rupture_time_error);
            CHECK(relative_error(loose.cz_length_at_delay, tight.cz_length_at_delay) <=
                  loose.cz_length_at_delay_error);
        }
    }
}

}  // namespace czsweep::testing

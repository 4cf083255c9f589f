// The range that real plates reach: long zones, short creep times, and what solving them takes.
#include <algorithm>

#include "reference.hpp"
#include "runs.hpp"

namespace czsweep::testing {

TEST_CASE("long zones agree with the reference limits" * doctest::test_suite("thorough")) {
    for (const reference::Row& row : reference::read("long-zones.csv")) {
        const Solution solution = solved(row.parameters(), Histories::none);
        const double own_error = row.text("quantity") == "delay_time"
                                     ? solution.delay_time_error
                                     : solution.cz_length_at_delay_error;
        INFO(row.line, " gave ", row.quantity_in(solution));
        CHECK(relative_error(row.quantity_in(solution), row.number("value")) <=
              row.number("relative_uncertainty") + own_error);
    }
}

TEST_CASE("life rises with delta_c up to the uncracked life, where the zone is left open") {
    double before = 0;
    for (const double delta_c : {8.0, 30.0, 100.0, 300.0}) {
        const Solution solution = solved(elastic(12, 6, delta_c));
        CHECK(solution.rupture_time > before);
        before = solution.rupture_time;
        const bool known = delta_c < 300;
        CHECK(solution.message.empty() == known);
        CHECK(std::isnan(solution.cz_length_at_delay) != known);
        CHECK(std::isnan(solution.cz_length_max) != known);
    }
    const Solution last = solved(elastic(12, 6, 2000), Histories::full);
    CHECK(last.message.starts_with("the plate is within the tolerance of its uncracked life"));
    CHECK(1 - last.delay_time <= last.delay_time_error);
    CHECK(last.rupture_time_error <= 1e-4);
    CHECK(last.history.time.back() <= last.delay_time);
}

TEST_CASE("a stationary zone is followed to within 1e-6 of the uncracked life" *
          doctest::test_suite("thorough")) {
    // Its length is a power of 1 - t there.
    Parameters parameters = elastic(12, 6, HUGE_VAL);
    const auto length = [&](double left) {
        parameters.t_end = 1 - left;
        return solved(parameters).history.cz_length.back();
    };
    const double middle = length(1e-5);
    CHECK(relative_error(length(1e-6) / middle, middle / length(1e-4)) < 1e-2);
}

TEST_CASE("a crack that jumps through a long zone goes on to an infinite length") {
    for (Parameters parameters : {elastic(12, 6, 30), elastic(3, 1, 20), elastic(1.5, 1, 10)}) {
        const Solution finite = solved(parameters);
        parameters.rupture_length = HUGE_VAL;
        const Solution endless = solved(parameters);
        CHECK(endless.delay_time == finite.delay_time);
        CHECK(endless.rupture_time >= finite.rupture_time);
        CHECK(endless.history.crack_tip.back() == HUGE_VAL);
    }
}

TEST_CASE("a seeded sample of the range solves, within its estimates" *
          doctest::test_suite("thorough")) {
    std::mt19937_64 random(5);
    for (int i = 0; i < 36; ++i) {
        const Parameters parameters = i % 3 == 0 ? random_runaway(random) : random_plate(random);
        INFO(describe(parameters));
        CHECK(error_over_estimate(solved(parameters, Histories::none),
                                  tight_pass(parameters, 1e-6)) <= 1);
    }
}

TEST_CASE("every corner of the range solves" * doctest::test_suite("thorough")) {
    for (const double b : {0.5, 50.0}) {
        for (const double gamma : {0.02, 0.95}) {
            for (const double delta_c : {1e-4, 2000.0}) {
                (void)solved(elastic(b, gamma * b, delta_c));
                (void)solved(relaxing(b, gamma, delta_c, 1e-25, 1000));
                (void)solved(relaxing(b, gamma, delta_c, 100, 1000));
            }
        }
    }
}

TEST_CASE("an ill-conditioned jump past rupture leaves the times, and has an error that says so") {
    const Parameters parameters = relaxing(0.848455, 0.946446, 810.239, 2.06024e-25, 1.84897);
    const Solution solution = solved(parameters, Histories::none);
    const converged::PassResult truth = tight_pass(parameters, 1e-8);
    CHECK(error_over_estimate(solution, truth) <= 1);
    CHECK(std::abs(solution.crack_jump - truth.crack_jump) < solution.crack_jump_error);
}

TEST_CASE("the hardest points known solve, within their estimates" *
          doctest::test_suite("thorough")) {
    for (const Parameters& parameters : {
             // The crack passes from points younger than theta to ones far older.
             relaxing(5.801, 0.0298, 1044, 1.436e-16, 929.3),
             relaxing(20.22, 0.777, 5.441, 1.365e-10, 0.9686),
             // It jumps again and again.
             relaxing(41.86, 0.635, 0.8941, 1.32e-09, 7.251),
             relaxing(40.56, 0.863, 10.26, 2.399e-22, 6.455),
             elastic(42.65, 20.17, 0.7495),
             // A time varies like the 50th power of a damage.
             relaxing(0.9057, 0.02, 0.6599, 2.255, 0.02518),
             relaxing(0.7208, 0.02, 0.4588, 1.358, 1.464),
             relaxing(1.014, 0.0267, 0.8066, 1.854, 0.0222),
             relaxing(5.439, 0.02, 54.98, 5.74e-10, 72.61),
             relaxing(2.599, 0.02, 2.034, 0.002128, 2.178),
             // It runs away in a long zone.
             relaxing(4.597, 0.0294, 2000, 1.177e-08, 278.8),
             relaxing(28.76, 0.804, 1382, 6.287e-07, 772.3),
             // Its opening hardly changes along the zone.
             relaxing(0.57806, 0.934081, 737.026, 1.69427e-23, 4.11055),
             // It creeps all the way through one.
             relaxing(15.66, 0.626, 70.75, 1.782, 45.58),
             // Creep sets in within the last stationary step, and holds a jump back.
             relaxing(48.31, 0.02, 0.2802, 1e-25, 0.02842),
             relaxing(32.98, 0.618, 1.619, 0.01269, 5.056),
             // Creep makes most of the opening from the first step on.
             relaxing(1.039, 0.541, 0.1337, 62.68, 128.6),
             relaxing(6.09, 0.589, 1.948, 1.986e-12, 792.8),
         }) {
        INFO(describe(parameters));
        CHECK(error_over_estimate(solved(parameters, Histories::none),
                                  tight_pass(parameters, 2e-6)) <= 1);
    }
}

TEST_CASE("the longest zone and the jump are within their estimates" *
          doctest::test_suite("thorough")) {
    for (const Parameters& parameters :
         {elastic(4, 0.5), elastic(18.5, 4), elastic(12, 6, 8), creeping(elastic(1, 0.5)),
          relaxing(0.646, 0.95, 2.45, 0.1378, 13.38),
          relaxing(11.09, 0.02, 9.975, 4.062e-9, 1.671)}) {
        INFO(describe(parameters));
        const Solution run = solved(parameters, Histories::none);
        const converged::PassResult truth = tight_pass(parameters, 2e-7);
        CHECK(relative_error(run.cz_length_max, truth.cz_length_max) <= run.cz_length_max_error);
        CHECK(std::abs(run.crack_jump - truth.crack_jump) <= run.crack_jump_error);
    }
}

TEST_CASE("a pass errs by less than its aim, in a bounded number of steps and iterations" *
          doctest::test_suite("thorough")) {
    struct Case {
        Parameters parameters;
        std::size_t most_steps;
        int most_iterations;
    };
    for (const Case& each : {Case{elastic(4, 2), 22, 80}, Case{creeping(elastic(4, 3)), 22, 80},
                             Case{elastic(18.5, 4), 45, 170}, Case{elastic(12, 6, 20), 20, 80}}) {
        const Parameters& parameters = each.parameters;
        const converged::PassResult truth = tight_pass(parameters, 1e-8);
        for (const double aim : {1e-3, 1e-4, 1e-5, 1e-6}) {
            INFO(describe(parameters), " at ", aim);
            const Options options;
            converged::WorkLimit work(options, HUGE_VAL);
            converged::AcceptedSteps accepted(parameters, aim);
            converged::StationarySteps stationary;
            const converged::PassResult pass = converged::march(accepted, {}, stationary, work);
            CHECK(relative_error(pass.delay_time, truth.delay_time) < aim);
            CHECK(relative_error(pass.rupture_time, truth.rupture_time) < aim);
            CHECK(relative_error(pass.cz_length_at_delay, truth.cz_length_at_delay) < aim);
            CHECK(accepted.steps().size() <= each.most_steps);
            CHECK(work.iterations() <= each.most_iterations);
        }
    }
}

}  // namespace czsweep::testing

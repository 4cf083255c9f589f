// Runs far outside the range of parameters: each is right, or says why it failed.
#include "runs.hpp"

namespace czsweep::testing {

TEST_CASE("no rupture is reported after t_end, however long the crack has grown") {
    Parameters parameters = elastic(2, 1);
    parameters.rupture_length = HUGE_VAL;
    parameters.t_end = 0.999;
    parameters.tolerance = 1e-2;
    const Solution solution = solve(parameters);
    CHECK(solution.outcome == Outcome::failed);
    CHECK(solution.message.find("t_end") != std::string::npos);
}

TEST_CASE("a memory far longer than the run is as good as any other such") {
    const Solution long_memory = solved(creeping(elastic(4, 2), 5, 1e8));
    const Solution longest = solved(creeping(elastic(4, 2), 5, 1e302));
    CHECK(relative_error(longest.delay_time, long_memory.delay_time) < 1e-6);
    CHECK(relative_error(longest.rupture_time, long_memory.rupture_time) < 1e-6);
}

TEST_CASE("numbers beyond a double's range fail, and the message says so") {
    for (const Parameters& parameters :
         {elastic(4, 2, 1e-170), creeping(elastic(4, 2, 1e-170)), creeping(elastic(4, 2), 1e300)}) {
        const Solution solution = solve(parameters);
        INFO(describe(parameters), ": ", solution.message);
        CHECK(solution.outcome == Outcome::failed);
        CHECK(solution.message.find("double") != std::string::npos);
    }
}

TEST_CASE("as theta vanishes the solid becomes elastic with its relaxed compliance" *
          doctest::test_suite("thorough")) {
    constexpr double creep = 1.854;  // m theta
    constexpr double theta = 1e-12;
    for (const Parameters& point : {elastic(18.5, 4, 2.48), elastic(4, 0.5, 0.7), elastic(4, 2)}) {
        INFO(describe(point));
        const Solution brief = solved(creeping(point, creep / theta, theta));
        const Solution relaxed = solved(elastic(point.b, point.beta, point.delta_c / (1 + creep)));
        CHECK(relative_error(brief.delay_time, relaxed.delay_time) <=
              brief.delay_time_error + relaxed.delay_time_error);
        CHECK(relative_error(brief.rupture_time, relaxed.rupture_time) <=
              brief.rupture_time_error + relaxed.rupture_time_error);
        CHECK(brief.crack_jump == 0);
    }
}

TEST_CASE("the estimate holds where a crack runs away in a few times theta" *
          doctest::test_suite("thorough")) {
    for (const Parameters& parameters :
         {creeping(elastic(11.519, 8.9905, 7.8858), 7.5282e7, 1.0883e-7),
          creeping(elastic(5.1552, 4.21, 15.414), 1.2291e7, 1.3477e-6),
          creeping(elastic(18.5, 4, 2.48), 1.854e7, 1e-7)}) {
        INFO(describe(parameters));
        const Solution run = solved(parameters, Histories::none);
        converged::AcceptedSteps accepted(parameters, parameters.tolerance / 1000);
        CHECK(relative_error(run.rupture_time, march_alone(accepted).rupture_time) <=
              run.rupture_time_error);
    }
}

TEST_CASE("a run that cannot converge says so after a bounded amount of work") {
    const Options options;
    converged::WorkLimit work(options, 1e5);
    converged::AcceptedSteps accepted(elastic(4, 2), 1e-4);
    converged::StationarySteps stationary;
    CHECK_THROWS_AS((void)converged::march(accepted, {}, stationary, work),
                    converged::WorkLimit::Exceeded);
    CHECK(work.spent() < 2e5);
}

TEST_CASE("a failure names no key that a physical sweep lacks" * doctest::test_suite("thorough")) {
    for (const Parameters& parameters : {elastic(4, 2, 1e-170), elastic(150, 50, 1e-4),
                                         elastic(20, 0.004, 0.5), creeping(elastic(4, 2), 1e300)}) {
        const Solution solution = solve(parameters);
        INFO(describe(parameters), ": ", solution.message);
        CHECK(solution.outcome == Outcome::failed);
        for (const char* key : {"delta_c", "theta", " m "}) {
            CHECK(solution.message.find(key) == std::string::npos);
        }
    }
}

}  // namespace czsweep::testing

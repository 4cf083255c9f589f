// Runs share the steps of their stationary stage, and no number changes for it.
#include <vector>

#include "runs.hpp"

namespace czsweep::testing {
namespace {

TEST_CASE("a run gives the same bits after its relatives as alone") {
    Parameters standing = elastic(6, 2, HUGE_VAL);
    standing.t_end = 0.01;
    const std::vector<Parameters> runs = {
        elastic(6, 2, 0.5),  creeping(elastic(6, 2, 0.5)),      elastic(6, 2, 0.15), standing,
        elastic(6, 2, 0.01), creeping(elastic(6, 2, 0.3), 1e3), elastic(6, 3, 0.15)};
    Solver solver;
    for (const Parameters& parameters : runs) {
        INFO(describe(parameters));
        const Solution shared = solver.solve(parameters);
        const Solution alone = solved(parameters);
        CHECK(shared.history.time == alone.history.time);
        CHECK(shared.history.cz_length == alone.history.cz_length);
        CHECK(shared.history.opening == alone.history.opening);
        CHECK(shared.history.tip_stress.back() == alone.history.tip_stress.back());
    }
}

TEST_CASE("a stopped run leaves nothing wrong behind for the next") {
    Solver solver;
    int polls = 0;
    const Solution stopped =
        solver.solve(elastic(4, 2), {.should_stop = [&] { return ++polls > 8; }});
    CHECK(stopped.outcome == Outcome::stopped);
    CHECK(solver.solve(elastic(4, 2)).rupture_time == solved(elastic(4, 2)).rupture_time);
}

TEST_CASE("another material and a smaller delta_c reuse all stationary steps but the last") {
    converged::StationarySteps stationary;
    const Options options;
    converged::WorkLimit work(options, HUGE_VAL);
    converged::AcceptedSteps first(elastic(4, 2, 0.3), 1e-7);
    (void)converged::march(first, {}, stationary, work);
    REQUIRE(stationary.reused() == 0);

    converged::AcceptedSteps second(creeping(elastic(4, 2, 0.2)), 1e-7);
    (void)converged::march(second, {}, stationary, work);
    std::size_t standing = 0;
    for (const converged::AcceptedStep& finished : second.steps()) {
        standing += finished.step.stationary ? 1 : 0;
    }
    CHECK(standing > 3);
    CHECK(stationary.reused() >= standing - 1);
}

}  // namespace
}  // namespace czsweep::testing

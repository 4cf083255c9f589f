#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <latch>
#include <thread>

#include "../store/samples.hpp"
#include "dispatch/result_queue.hpp"
#include "dispatch/schedule.hpp"
#include "store/catalog.hpp"

namespace czsweep {
namespace {

using namespace samples;
using namespace std::chrono_literals;

struct FreshSweep {
    explicit FreshSweep(Plan given) : plan(std::move(given)) {}

    Plan plan;
    Catalog catalog;
    Schedule schedule{plan, planned_runs(catalog.add(sweep_of(plan, {}, "")).numbers),
                      catalog.summary(), Redo{}};
    JobSource source = [this] { return schedule.next(4); };
    std::vector<RunResult> results;
    ResultSink sink{[this](std::vector<RunResult>& batch) {
        results.insert(results.end(), batch.begin(), batch.end());
    }};
};

Solution wait_for_stop(const Parameters& /*parameters*/, const Options& options) {
    while (!options.should_stop()) {
        std::this_thread::sleep_for(1ms);
    }
    Solution solution;
    solution.outcome = Outcome::stopped;
    return solution;
}

TEST_CASE("the costliest runs go first") {
    FreshSweep sweep(plan_text("grid: {b: 4, beta: [2, 5], h: [1e-3, 1e-5, 1e-4]}", "s.yaml"));
    std::vector<double> steps;
    while (sweep.schedule.jobs_left() > 0) {
        for (const Job& job : sweep.schedule.next(1)) {
            steps.push_back(job.run[key_index("h")]);
        }
    }
    CHECK(steps == std::vector{1e-5, 1e-4, 1e-3});
}

TEST_CASE("runs that can share work go to one thread, until few are left") {
    FreshSweep sweep(
        plan_text("grid: {delta_c: [0.1, 0.2], material: [elastic, viscoelastic], b: [4, 5, 6, 7, "
                  "8], beta: 2}",
                  "s.yaml"));
    std::vector<std::size_t> sizes;
    while (sweep.schedule.jobs_left() > 0) {
        const std::vector<Job> jobs = sweep.schedule.next(2);
        REQUIRE(jobs.front().run[key_index("b")] == jobs.back().run[key_index("b")]);
        sizes.push_back(jobs.size());
    }
    CHECK(sizes == std::vector<std::size_t>{4, 4, 3, 1, 2, 1, 1, 1, 1, 1, 1});
}

TEST_CASE("each run reaches the calling thread once, though the solver throws for one") {
    FreshSweep sweep(plan_of("{from: 1, to: 3, count: 501}"));
    const auto caller = std::this_thread::get_id();
    sweep.sink.idle = [&] {
        CHECK(std::this_thread::get_id() == caller);
        return false;
    };
    const auto solver = [](const Parameters& parameters, const Options& options) {
        return parameters.beta == 2 ? throw std::bad_alloc()
                                    : solution_for(parameters, options.histories);
    };
    dispatch(sweep.source, sweep.sink, {.threads = 4, .solver = solver});
    std::ranges::sort(sweep.results, {}, &RunResult::number);
    REQUIRE(sweep.results.size() == 501);
    for (RunNumber number = 0; number < 501; ++number) {
        REQUIRE(sweep.results[number].number == number);
        REQUIRE(sweep.results[number].status() == (number == 250 ? Status::failed : Status::ok));
    }
}

TEST_CASE("as many runs are solved at once as there are threads") {
    FreshSweep sweep(plan_of("[1, 2, 3]"));
    std::latch all_started(3);
    const auto solver = [&](const Parameters& parameters, const Options& options) {
        all_started.arrive_and_wait();
        return solution_for(parameters, options.histories);
    };
    dispatch(sweep.source, sweep.sink, {.threads = 3, .solver = solver});
    CHECK(sweep.results.size() == 3);
}

TEST_CASE("a run past its time limit is timed out, and an abandoned one has no result") {
    FreshSweep sweep(plan_of("[1, 2]"));
    SUBCASE("time limit") {
        dispatch(sweep.source, sweep.sink, {.timeout = 1e-3, .solver = wait_for_stop});
        REQUIRE(sweep.results.size() == 2);
        CHECK(sweep.results[1].status() == Status::timed_out);
    }
    SUBCASE("stop") {
        std::atomic<int> polls = 0;
        dispatch(sweep.source, sweep.sink,
                 {.should_stop = [&] { return ++polls > 3; }, .solver = wait_for_stop});
        CHECK(sweep.results.empty());
    }
}

TEST_CASE("a writer that fails stops runs that would never end, and its error is passed on") {
    FreshSweep sweep(plan_of("[1, 2, 3]"));
    sweep.sink.idle = []() -> bool { throw std::length_error("disk full"); };
    CHECK_THROWS_AS(dispatch(sweep.source, sweep.sink, {.threads = 2, .solver = wait_for_stop}),
                    std::length_error);
}

TEST_CASE("a slow writer holds the solvers back") {
    const RunResult result = result_for(plan_of("2"), 0, Histories::none);
    ResultQueue queue(4 * result.bytes());
    std::thread producer([&] {
        for (int i = 0; i < 50; ++i) {
            queue.push(result, false);
        }
        queue.close();
    });
    std::size_t total = 0;
    while (const auto batch = queue.take(100ms)) {
        CHECK(batch->size() <= 4);
        total += batch->size();
        std::this_thread::sleep_for(1ms);
    }
    producer.join();
    CHECK(total == 50);
}

}  // namespace
}  // namespace czsweep

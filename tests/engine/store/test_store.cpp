#include <doctest/doctest.h>

#include <algorithm>

#include "samples.hpp"
#include "store/store.hpp"

namespace czsweep {
namespace {

using namespace samples;

void add_and_solve(Store& store, const Plan& plan, Histories histories = Histories::tips) {
    const std::vector<RunNumber> numbers = store.add(sweep_of(plan, {}, "czsweep run"));
    std::vector<RunResult> results;
    for (RunNumber i = 0; i < plan.size(); ++i) {
        results.push_back(result_for(plan, i, histories));
        results.back().number = numbers[i];
    }
    store.record(results);
}

TEST_CASE("a death between the rename and the journal's removal changes nothing") {
    const Folder folder;
    std::string journal;
    {
        Store store(folder / "r.h5");
        add_and_solve(store, plan_of("[1, 2]"));
        add_and_solve(store, plan_of("[3, 2]"), Histories::full);
        journal = read_file(folder / "r.h5.journal");
        store.commit();
    }
    write_file(folder / "r.h5.journal", journal);
    Store(folder / "r.h5").commit();

    const Results results(folder / "r.h5", Results::Extent::everything);
    CHECK_FALSE(results.has_journal());
    CHECK(results.summary().size() == 3);
    CHECK(results.catalog().inputs().size() == 2);
    REQUIRE(results.catalog().grids().size() == 2);
    CHECK(results.catalog().grids().back().runs == std::vector<RunNumber>{2, 1});
    CHECK(results.result(1).series == result_for(plan_of("2"), 0, Histories::full).series);
}

TEST_CASE("a reader keeps its snapshot while the writer commits") {
    const Folder folder;
    Store store(folder / "r.h5");
    add_and_solve(store, plan_of("[1, 2]"));
    const Results snapshot(folder / "r.h5");
    CHECK(snapshot.has_live_writer());
    store.commit();
    CHECK(snapshot.result(1).series[0] == std::vector<double>{0, 2});
}

TEST_CASE("a commit with no time for histories leaves a true file, and the journal has the rest") {
    const Folder folder;
    const auto series_for = [](const char* beta, Histories histories) {
        return result_for(plan_of(beta), 0, histories).series;
    };
    {
        Store store(folder / "r.h5");
        add_and_solve(store, plan_of("[1, 2]"));
        store.commit();
    }
    {
        Store store(folder / "r.h5");
        add_and_solve(store, plan_of("[1, 2, 3]"), Histories::full);
        CHECK_FALSE(store.commit([&] { return store.backlog() < 3; }, {}));
    }
    const Hdf5Reader file(folder / "r.h5");
    const Summary alone = file.summary();
    CHECK(alone.histories(0) == Histories::full);
    CHECK(file.series(0) == series_for("1", Histories::full));
    CHECK(alone.histories(1) == Histories::tips);
    CHECK(file.series(1) == series_for("2", Histories::tips));
    CHECK(alone.histories(2) == Histories::none);
    CHECK(alone.at(2, column_index("rupture_time")) == 3);

    Store store(folder / "r.h5");
    CHECK(store.backlog() == 2);
    CHECK(store.commit());
    const Results whole(folder / "r.h5");
    CHECK_FALSE(whole.has_journal());
    CHECK(whole.result(0).series == series_for("1", Histories::full));
    CHECK(whole.result(1).series == series_for("2", Histories::full));
    CHECK(whole.result(2).series == series_for("3", Histories::full));
}

TEST_CASE("recording never waits for HDF5, and catching up leaves a short backlog") {
    const Folder folder;
    Store store(folder / "r.h5");
    add_and_solve(store, plan_of("{from: 1, to: 2, count: 270}"));
    CHECK(store.backlog() == 270);
    store.catch_up();
    CHECK(store.backlog() == 256);
}

TEST_CASE("a column that all runs shared keeps their value when one departs from it") {
    ColumnValues column({0.0, 0.0});
    column.set(2, 0.0, 3);
    column.set(1, -0.0, 3);
    column.set(3, 7, 4);
    CHECK(std::array{column[0], column[1], column[2], column[3]} == std::array{0.0, 0.0, 0.0, 7.0});
    CHECK(std::signbit(column[1]));
    CHECK_FALSE(std::signbit(column[2]));
}

TEST_CASE("stored messages are those in use, each once, after the empty one") {
    Messages messages({"stale", "kept"}, {0, 1});
    messages.set(0, "new");
    messages.set(2, "kept");
    messages.set(3, "");
    const Messages stored = messages.compacted();
    CHECK(std::ranges::equal(stored.texts(), std::array{"", "new", "kept"}));
    CHECK(std::ranges::equal(stored.lines(), std::array{1U, 2U, 2U, 0U}));
}

TEST_CASE("a good result gives way only to a fuller one, or to another revision's verdict") {
    const Plan plan = plan_of("2");
    const auto ending_in = [&](Outcome outcome) {
        Solution solution;
        solution.outcome = outcome;
        return solved(0, plan.run(0), solution, Histories::full, 1);
    };
    Catalog catalog;
    catalog.add(sweep_of(plan, {}, ""));
    REQUIRE(catalog.record(result_for(plan, 0, Histories::tips)));
    CHECK_FALSE(catalog.record(unsolved(0, plan.run(0))));
    CHECK_FALSE(catalog.record(result_for(plan, 0, Histories::none)));
    CHECK_FALSE(catalog.record(ending_in(Outcome::failed)));
    CHECK(catalog.record(result_for(plan, 0, Histories::full)));

    RunResult later_time_out = ending_in(Outcome::stopped);
    RunResult later_failure = ending_in(Outcome::failed);
    ++later_time_out.row[column_index("solver_revision")];
    ++later_failure.row[column_index("solver_revision")];
    CHECK_FALSE(catalog.record(later_time_out));
    CHECK(catalog.record(later_failure));
}

TEST_CASE("a run that another revision fails loses its old history too") {
    const Folder folder;
    const Plan plan = plan_of("2");
    {
        Store store(folder / "r.h5");
        add_and_solve(store, plan);
        store.commit();
    }
    RunResult failure = solved(0, plan.run(0), {}, Histories::tips, 1);
    ++failure.row[column_index("solver_revision")];
    Store store(folder / "r.h5");
    store.record({&failure, 1});
    store.commit();
    CHECK_THROWS_AS((void)Hdf5Reader(folder / "r.h5").series(0), FileError);
    CHECK(Results(folder / "r.h5").summary().is_outdated(0));
}

}  // namespace
}  // namespace czsweep

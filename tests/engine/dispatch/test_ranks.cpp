/// The ranks' protocol, with threads for ranks. The end-to-end tests use a real MPI.

#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <thread>

#include "../store/samples.hpp"
#include "dispatch/coordinator.hpp"
#include "dispatch/worker.hpp"
#include "store/catalog.hpp"

using namespace czsweep;

namespace {

struct Network {
    explicit Network(int ranks) : inboxes(ranks) {}

    std::mutex mutex;
    std::vector<std::deque<Envelope>> inboxes;
    std::atomic<int> sent_by_rank_0 = 0;
    std::atomic<int> finished = 0;
};

class Endpoint : public Messenger {
public:
    Endpoint(Network& network, int rank) : network_(network), rank_(rank) {}

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return static_cast<int>(network_.inboxes.size()); }
    [[nodiscard]] bool in_transit() const override { return false; }
    void finish() override { ++network_.finished; }

    void send(int receiver, std::string bytes) override {
        const std::lock_guard lock(network_.mutex);
        network_.inboxes[receiver].push_back({rank_, std::move(bytes)});
        network_.sent_by_rank_0 += rank_ == 0 ? 1 : 0;
    }

    std::optional<Envelope> receive() override {
        const std::lock_guard lock(network_.mutex);
        std::deque<Envelope>& inbox = network_.inboxes[rank_];
        if (inbox.empty()) {
            return std::nullopt;
        }
        Envelope envelope = std::move(inbox.front());
        inbox.pop_front();
        return envelope;
    }

private:
    Network& network_;
    int rank_;
};

wire::Greeting greeting_with(int threads) {
    return {wire::this_build(), "0/1", {.threads_asked = threads}};
}

/// Ranks of two threads. Rank 0 solves nothing, so every result has crossed the network.
struct Cluster {
    Cluster(int ranks, int runs)
        : network(ranks),
          plan(samples::plan_of("{from: 1, to: 3, count: " + std::to_string(runs) + "}",
                                ", t_end: 0.01")) {}

    void run(const Deliver& deliver) {
        DispatchOptions options;
        options.solver = [](const Parameters& parameters, const Options& asked) {
            return samples::solution_for(parameters, asked.histories);
        };
        std::vector<std::jthread> workers;
        for (int rank = 1; rank < static_cast<int>(network.inboxes.size()); ++rank) {
            workers.emplace_back([this, rank, options] {
                Endpoint endpoint(network, rank);
                work_for_rank_0(endpoint, greeting_with(2), options);
            });
        }
        Endpoint endpoint(network, 0);
        Coordinator(endpoint, greeting_with(1)).serve(schedule, {}, deliver, [] { return false; });
    }

    Network network;
    Plan plan;
    Catalog catalog;
    Schedule schedule{plan, planned_runs(catalog.add(sweep_of(plan, {}, "")).numbers),
                      catalog.summary(), Redo{}};
};

}  // namespace

TEST_CASE("ranks solve every run once, in far fewer batches than runs") {
    Cluster cluster(4, 3000);
    std::vector<int> times_solved(3000);
    int wrong = 0;
    cluster.run([&](const RunResult& result) {
        ++times_solved.at(result.number);
        const RunResult expected = samples::result_for(cluster.plan, result.number);
        wrong += result.series == expected.series ? 0 : 1;
    });
    CHECK(std::ranges::count(times_solved, 1) == 3000);
    CHECK(wrong == 0);
    CHECK(cluster.network.sent_by_rank_0 < 150);
    CHECK(cluster.network.finished == 4);
}

TEST_CASE("ranks that outnumber the runs finish too") {
    Cluster cluster(6, 2);
    int results = 0;
    cluster.run([&](const RunResult&) { ++results; });
    CHECK(results == 2);
    CHECK(cluster.network.finished == 6);
}

TEST_CASE("an error on rank 0 dismisses the other ranks") {
    Cluster cluster(3, 500);
    CHECK_THROWS_WITH(cluster.run([](const RunResult&) { throw std::runtime_error("disk full"); }),
                      "disk full");
    CHECK(cluster.network.finished == 3);
}

TEST_CASE("a batch has a job for each idle thread, and more only while they are brief") {
    Cluster cluster(1, 100);
    Schedule& schedule = cluster.schedule;
    const double cost = schedule.cost_of(0);
    CHECK(schedule.next_batch(0, 50, cost / 10).empty());
    CHECK(schedule.next_batch(3, 1, 0).size() == 3);
    CHECK(schedule.next_batch(0, 7, 1e9).size() == 7);
    CHECK(schedule.next_batch(200, 200, 0).size() == 90);
    CHECK(schedule.next(1).empty());
    CHECK(schedule.jobs_left() == 0);
}

TEST_CASE("a rank of another build is refused") {
    Network network(2);
    Endpoint other(network, 1);
    other.send(0, wire::pack(wire::Greeting{"czsweep 99", "0/1", {}}));
    other.send(0, wire::pack(wire::Farewell{}));
    Endpoint endpoint(network, 0);
    CHECK_THROWS_AS(Coordinator(endpoint, greeting_with(1)).check_ranks(), InputError);
}

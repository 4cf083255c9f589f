#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "dispatch/shard.hpp"

using namespace czsweep;

namespace {

/// Costs over four decades, with the round and repeated values that estimates tend to have.
std::vector<double> mixed_costs() {
    std::mt19937 random(5);
    std::vector<double> costs;
    for (int i = 0; i < 1000; ++i) {
        costs.push_back(std::pow(10, std::uniform_real_distribution(-4.0, 0.0)(random)));
        costs.push_back(std::ldexp(1 + i % 64, -10));
        costs.push_back(std::pow(10, -(i % 5)));
    }
    return costs;
}

}  // namespace

TEST_CASE("shards have nearly equal costs") {
    const std::vector<double> costs = mixed_costs();
    for (const std::uint32_t count : {2U, 7U, 64U}) {
        std::vector<double> loads(count);
        const auto shards = deal_runs(costs, count);
        for (std::size_t i = 0; i < costs.size(); ++i) {
            loads.at(shards[i]) += costs[i];
        }
        const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / count;
        CHECK(std::ranges::max(loads) < 1.03 * mean);
    }
}

TEST_CASE("errors in the last digits of the costs do not change the shards") {
    const std::vector<double> costs = mixed_costs();
    std::mt19937 random(7);
    std::vector<double> elsewhere = costs;
    for (double& cost : elsewhere) {
        cost *= 1 + std::uniform_real_distribution(-1e-13, 1e-13)(random);
    }
    CHECK(deal_runs(costs, 8) == deal_runs(elsewhere, 8));
}

TEST_CASE("runs of equal estimated cost are not dealt in step with the grid's last key") {
    const auto shards = deal_runs(std::vector(800, 0.07), 8);
    std::array<int, 8> odd_runs{};
    for (std::size_t i = 1; i < shards.size(); i += 2) {
        ++odd_runs.at(shards[i]);
    }
    CHECK(std::ranges::min(odd_runs) >= 35);
    CHECK(std::ranges::max(odd_runs) <= 65);
}

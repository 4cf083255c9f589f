#include "dispatch/shard.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <queue>
#include <random>
#include <tuple>
#include <utility>

namespace czsweep {
namespace {

/// The cost to five bits, in a unit that puts no round number on the edge between two classes. An
/// error of 1e-14 changes the class of about one cost in 1e12, and every operation here is one that
/// IEEE 754 defines exactly.
double cost_class(double cost) {
    constexpr int bits = 5;
    int exponent = 0;
    const double fraction = std::frexp(cost * std::numbers::pi, &exponent);
    return std::ldexp(std::round(std::ldexp(fraction, bits)), exponent - bits);
}

}  // namespace

// Costliest first, each to the shard that has least. Equal costs are shuffled among their
// neighbours in the plan: dealt in turn, every visco-elastic run of a grid could go to the odd
// shards, and any bias in the estimate with it.
std::vector<std::uint32_t> deal_runs(std::span<const double> costs, std::uint32_t shard_count) {
    struct Card {
        double cost;
        std::uint32_t index;
        std::uint32_t lot;
    };
    std::mt19937 lots;  // The standard fixes its sequence.
    std::vector<Card> cards;
    cards.reserve(costs.size());
    for (const double cost : costs) {
        cards.push_back({cost_class(cost), static_cast<std::uint32_t>(cards.size()),
                         static_cast<std::uint32_t>(lots())});
    }
    const auto order = [shard_count](const Card& card) {
        return std::tuple(-card.cost, card.index / shard_count, card.lot, card.index);
    };
    std::sort(cards.begin(), cards.end(),
              [&](const Card& one, const Card& other) { return order(one) < order(other); });

    using Load = std::pair<double, std::uint32_t>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
    for (std::uint32_t shard = 0; shard < shard_count; ++shard) {
        loads.emplace(0, shard);
    }
    std::vector<std::uint32_t> shards(costs.size());
    for (const Card& card : cards) {
        const auto [load, shard] = loads.top();
        loads.pop();
        loads.emplace(load + card.cost, shard);
        shards[card.index] = shard;
    }
    return shards;
}

// Runs that pose one problem are not kept together, as whether they do can hang on a last digit.
std::vector<PlannedRun> runs_of_shard(const Plan& plan, std::span<const RunNumber> numbers,
                                      Shard shard) {
    std::vector<PlannedRun> runs = planned_runs(numbers);
    if (shard.count > 1) {
        std::vector<double> costs(plan.size());
        for (std::size_t index = 0; index < costs.size(); ++index) {
            costs[index] = cost_estimate(plan.run(index), plan.definitions);
        }
        const std::vector<std::uint32_t> shards = deal_runs(costs, shard.count);
        std::erase_if(runs, [&](PlannedRun run) { return shards[run.index] != shard.index; });
    }
    return runs;
}

}  // namespace czsweep

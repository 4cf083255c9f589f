/// Splits a plan into parts of equal cost, which separate processes solve without talking.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dispatch/schedule.hpp"

namespace czsweep {

inline constexpr std::uint32_t most_shards = 1'000'000;

struct Shard {
    std::uint32_t index = 0;
    std::uint32_t count = 1;
};

/// The shard of each run, given the runs' estimated costs. Errors in the last digits of the costs
/// leave the answer alone, so that machines with different math libraries agree on it.
[[nodiscard]] std::vector<std::uint32_t> deal_runs(std::span<const double> costs,
                                                   std::uint32_t shard_count);

/// The shard's part of a plan, in the plan's order. `numbers` is what `Store::add` returned.
[[nodiscard]] std::vector<PlannedRun> runs_of_shard(const Plan& plan,
                                                    std::span<const RunNumber> numbers,
                                                    Shard shard);

}  // namespace czsweep

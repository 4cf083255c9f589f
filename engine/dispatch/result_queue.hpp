/// Carries results from the solving threads to the one that writes.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

#include "store/run_result.hpp"

namespace czsweep {

class ResultQueue {
public:
    /// The queue holds at most `capacity` bytes and one result more.
    explicit ResultQueue(std::size_t capacity) : capacity_(capacity) {}

    /// Waits while the queue is full. Only an urgent result, or a queue that is half full, wakes
    /// the taker, because waking a thread costs more than the smallest runs do.
    void push(RunResult result, bool urgent);

    /// All that is queued, on being woken or after `patience`. None once closed and empty.
    [[nodiscard]] std::optional<std::vector<RunResult>> take(std::chrono::milliseconds patience);

    /// From now on `push` drops its result and never waits.
    void close();

private:
    std::size_t capacity_;
    std::mutex mutex_;
    std::condition_variable room_;
    std::condition_variable ready_;
    std::vector<RunResult> results_;
    std::size_t bytes_ = 0;
    bool due_ = false;
    bool closed_ = false;
};

}  // namespace czsweep

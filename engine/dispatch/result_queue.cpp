#include "dispatch/result_queue.hpp"

#include <utility>

namespace czsweep {

void ResultQueue::push(RunResult result, bool urgent) {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [&] { return closed_ || bytes_ < capacity_; });
    if (closed_) {
        return;
    }
    // Even the shortest history takes the writer as long as some tens of kilobytes do.
    constexpr std::size_t least_for_histories = std::size_t{32} << 10;
    bytes_ += result.bytes() + (result.histories() == Histories::none ? 0 : least_for_histories);
    results_.push_back(std::move(result));
    if (!due_ && (urgent || 2 * bytes_ >= capacity_)) {
        due_ = true;
        lock.unlock();
        ready_.notify_one();
    }
}

std::optional<std::vector<RunResult>> ResultQueue::take(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    if (patience.count() > 0) {
        ready_.wait_for(lock, patience, [&] { return closed_ || due_; });
    }
    if (closed_ && results_.empty()) {
        return std::nullopt;
    }
    bytes_ = 0;
    due_ = false;
    room_.notify_all();
    return std::exchange(results_, {});
}

void ResultQueue::close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    room_.notify_all();
    ready_.notify_all();
}

}  // namespace czsweep

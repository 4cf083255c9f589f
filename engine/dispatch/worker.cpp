#include "dispatch/worker.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <utility>

#include "dispatch/signals.hpp"

namespace czsweep {
namespace {

/// The jobs that the rank has been given and no thread has begun.
class JobQueue {
public:
    void add(const std::vector<Job>& jobs) {
        const std::lock_guard lock(mutex_);
        jobs_.insert(jobs_.end(), jobs.begin(), jobs.end());
        changed_.notify_all();
    }

    /// Waits for a job, and adds those of its sharing group that follow, within one thread's share.
    /// None once closed.
    std::vector<Job> take(std::size_t threads) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return closed_ || !jobs_.empty(); });
        if (closed_) {
            return {};
        }
        const std::optional<Identity> group = sharing_identity(jobs_.front().run);
        const auto share =
            static_cast<std::ptrdiff_t>(std::max<std::size_t>(jobs_.size() / threads, 1));
        const auto end = std::find_if(
            jobs_.begin() + 1, jobs_.begin() + share,
            [&](const Job& job) { return !group || sharing_identity(job.run) != group; });
        std::vector<Job> jobs(jobs_.begin(), end);
        jobs_.erase(jobs_.begin(), end);
        return jobs;
    }

    void close() {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        changed_.notify_all();
    }

    [[nodiscard]] bool is_closed() const { return closed_; }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Job> jobs_;
    std::atomic<bool> closed_ = false;
};

class Worker {
public:
    explicit Worker(Messenger& messenger) : messenger_(messenger) {}

    void solve(DispatchOptions options) {
        while (!start_ && !queue_.is_closed()) {
            listen();
            pause_.sleep();
        }
        if (!start_) {
            return;
        }
        options.threads = threads_ = start_->threads;
        options.timeout = start_->timeout;
        options.definitions = start_->definitions;
        options.should_stop = [this] { return queue_.is_closed(); };
        options.release_source = [this] { queue_.close(); };
        report({});
        dispatch([this] { return queue_.take(threads_); },
                 {[this](std::vector<RunResult>& results) { report(std::move(results)); },
                  [this] { return keep_in_touch(); }},
                 options);
    }

    void leave(const wire::Farewell& farewell) {
        send(farewell);
        while (!stop_received_ || messenger_.in_transit()) {
            listen();
            pause_.sleep();
        }
        messenger_.finish();
    }

private:
    void send(const wire::Message& message) {
        messenger_.send(0, wire::pack(message));
        pause_.reset();
    }

    void listen() {
        while (const auto envelope = messenger_.receive()) {
            const wire::Message message = wire::unpack(envelope->bytes);
            if (const auto* batch = std::get_if<wire::Batch>(&message)) {
                accept(batch->jobs);
            } else if (const auto* start = std::get_if<wire::Start>(&message)) {
                start_ = *start;
            } else {
                stop_received_ = true;
            }
        }
        if (stop_received_ || stop_signal() != 0) {
            queue_.close();
        }
    }

    /// The next request goes out when half of the jobs that have to wait are done, so that the
    /// answer is here in time. If none has to wait, they are long, and it goes out when one ends.
    void accept(const std::vector<Job>& jobs) {
        queue_.add(jobs);
        held_ += static_cast<int>(jobs.size());
        ask_below_ = threads_ + (std::max(held_ - threads_, 0) + 1) / 2;
        awaiting_batch_ = false;
    }

    void report(std::vector<RunResult> results) {
        held_ -= static_cast<int>(results.size());
        const bool ask = !awaiting_batch_ && held_ < std::max(ask_below_, threads_);
        if (ask || !results.empty()) {
            send(wire::Report{ask, std::max(threads_ - held_, 0), std::move(results)});
        }
        awaiting_batch_ = awaiting_batch_ || ask;
    }

    /// True to be called again at once.
    bool keep_in_touch() {
        listen();
        report({});
        const bool expecting = awaiting_batch_ || messenger_.in_transit();
        if (expecting) {
            pause_.sleep();
        }
        return expecting;
    }

    Messenger& messenger_;
    Pause pause_;
    JobQueue queue_;
    std::optional<wire::Start> start_;
    int threads_ = 0;
    int held_ = 0;  ///< Jobs received, less results sent.
    int ask_below_ = 0;
    bool awaiting_batch_ = false;
    bool stop_received_ = false;
};

}  // namespace

void work_for_rank_0(Messenger& messenger, const wire::Greeting& greeting,
                     DispatchOptions options) {
    messenger.send(0, wire::pack(greeting));
    Worker worker(messenger);
    wire::Farewell farewell;
    try {
        worker.solve(std::move(options));
    } catch (const std::exception& error) {
        farewell.error = error.what();
    }
    farewell.signal = stop_signal();
    worker.leave(farewell);
}

}  // namespace czsweep

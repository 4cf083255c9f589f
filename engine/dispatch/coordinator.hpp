/// Rank 0's dealings with the other ranks.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "dispatch/messages.hpp"
#include "dispatch/messenger.hpp"
#include "dispatch/schedule.hpp"

namespace czsweep {

class Coordinator {
public:
    /// Waits for every rank's greeting. The messenger must outlive the coordinator.
    Coordinator(Messenger& messenger, const wire::Greeting& own);
    Coordinator(const Coordinator&) = delete;
    Coordinator& operator=(const Coordinator&) = delete;

    /// Dismisses the ranks, whatever has happened. It does not wait long for one that is dead.
    ~Coordinator();

    /// Throws `InputError` unless all ranks are the same build and were given the same shard.
    void check_ranks() const;

    /// Both by rank, from 0.
    [[nodiscard]] const std::vector<Placement>& placements() const { return placements_; }
    [[nodiscard]] const std::vector<int>& threads() const { return threads_; }
    [[nodiscard]] int all_threads() const;

    /// Hands the schedule's jobs to ranks as they ask, and delivers their results, until all are in
    /// or it should stop. A signal to any rank counts as one to this process.
    void serve(Schedule& schedule, std::optional<double> timeout, const Deliver& deliver,
               const std::function<bool()>& should_stop);

private:
    using OnReport = std::function<void(int rank, wire::Report&)>;

    /// Takes one message, or pauses if there is none.
    void attend(const OnReport& on_report);
    void dismiss(std::chrono::milliseconds patience, const OnReport& on_report);

    Messenger& messenger_;
    Pause pause_;
    wire::Greeting own_;
    std::vector<Placement> placements_;
    std::vector<int> threads_;
    int greeted_ = 0;
    int departed_ = 0;
    bool dismissed_ = false;
    std::string mismatch_;
    std::string error_;
};

}  // namespace czsweep

/// Who solves a sweep: this process's threads and, under a launcher, those of the other ranks.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "dispatch/coordinator.hpp"
#include "dispatch/shard.hpp"

namespace czsweep {

class Team {
public:
    /// Joins the other ranks, if there are any, and warns if they are badly bound. Throws
    /// `InputError` if they cannot work together.
    Team(std::optional<int> threads_asked, Shard shard, bool may_use_mpi);

    /// True for a lone process and for rank 0, which call `solve`. All others call `follow`.
    [[nodiscard]] bool is_led_here() const { return !messenger_ || messenger_->rank() == 0; }

    [[nodiscard]] bool has_ranks() const { return messenger_ != nullptr; }

    /// "4 threads", or "64 threads in 8 ranks".
    [[nodiscard]] std::string describe(const Schedule& schedule) const;

    /// At most once.
    void solve(Schedule& schedule, const ResultSink& sink, DispatchOptions options);

    /// Returns once rank 0 is done, which then gives the exit status for all.
    void follow();

private:
    [[nodiscard]] int own_threads(const Schedule& schedule) const;

    wire::Greeting own_;
    std::unique_ptr<Messenger> messenger_;
    std::optional<Coordinator> coordinator_;
};

}  // namespace czsweep

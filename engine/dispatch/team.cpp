#include "dispatch/team.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "dispatch/launcher.hpp"
#include "dispatch/signals.hpp"
#include "dispatch/worker.hpp"
#include "support/log.hpp"

namespace czsweep {

Team::Team(std::optional<int> threads_asked, Shard shard, bool may_use_mpi)
    : own_{wire::this_build(), fmt::format("{}/{}", shard.index, shard.count),
           own_placement(threads_asked)} {
    std::span<const Placement> placements(&own_.placement, 1);
    if (const Launch launch = find_launch().value_or(Launch{});
        launch.ranks > 1 || !launch.count_is_known) {
        if (!may_use_mpi) {
            return;  // The binding cannot be judged without the other processes'.
        }
        catch_stop_signals();
        messenger_ = connect_ranks(launch);
    }
    if (messenger_) {
        if (!is_led_here()) {
            return;
        }
        coordinator_.emplace(*messenger_, own_);
        coordinator_->check_ranks();
        placements = coordinator_->placements();
    }
    if (const std::string starvation = describe_starvation(placements); !starvation.empty()) {
        log_warning(starvation);
    }
}

int Team::own_threads(const Schedule& schedule) const {
    const int threads =
        coordinator_ ? coordinator_->threads().front() : share_cores({&own_.placement, 1}).front();
    return static_cast<int>(std::min<std::size_t>(threads, schedule.job_count()));
}

std::string Team::describe(const Schedule& schedule) const {
    if (coordinator_) {
        return fmt::format("{} threads in {} ranks", coordinator_->all_threads(),
                           coordinator_->threads().size());
    }
    const int threads = own_threads(schedule);
    return fmt::format("{} thread{}", threads, threads == 1 ? "" : "s");
}

void Team::solve(Schedule& schedule, const ResultSink& sink, DispatchOptions options) {
    options.threads = own_threads(schedule);
    options.definitions = schedule.definitions();
    int all_threads = options.threads;
    if (coordinator_) {
        all_threads = coordinator_->all_threads();
        options.gather = [&](const Deliver& deliver, const std::function<bool()>& should_stop) {
            coordinator_->serve(schedule, options.timeout, deliver, should_stop);
        };
    }
    dispatch([&] { return schedule.next(all_threads); }, sink, options);
}

void Team::follow() {
    work_for_rank_0(*messenger_, own_);
}

}  // namespace czsweep

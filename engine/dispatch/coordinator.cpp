#include "dispatch/coordinator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "dispatch/signals.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// The work that a rank gets in advance, for each of its threads. More would lengthen the sweep's
/// tail, and less would mean more requests, and less cover for the wait for an answer.
constexpr double batch_seconds = 0.25;

/// Bounds a message, and the harm from costs that were estimated far too low.
constexpr std::size_t most_in_batch = 16384;

/// mpirun follows TERM with KILL a second later, and the file should be written by then.
constexpr std::chrono::milliseconds patience_for_results{300};
constexpr std::chrono::seconds patience_for_farewells{10};

/// How long recent runs really took for each estimated second.
class Pace {
public:
    void note(double estimated, double taken) {
        constexpr double memory = 0.98;
        estimated_ = memory * estimated_ + estimated;
        taken_ = memory * taken_ + taken;
    }

    [[nodiscard]] double estimate_for(double seconds) const {
        return seconds * estimated_ / taken_;
    }

private:
    double estimated_ = 0.01;
    double taken_ = 0.01;
};

}  // namespace

Coordinator::Coordinator(Messenger& messenger, const wire::Greeting& own)
    : messenger_(messenger), own_(own), placements_(messenger.size()) {
    placements_.front() = own.placement;
    while (greeted_ < messenger_.size() - 1) {
        attend({});
    }
    threads_ = share_cores(placements_);
}

Coordinator::~Coordinator() {
    try {
        dismiss(patience_for_farewells, {});
        if (departed_ == greeted_) {
            messenger_.finish();
        }
    } catch (const std::exception&) {
        return;  // Unfinished, which has the launcher end the other ranks.
    }
}

int Coordinator::all_threads() const {
    return std::reduce(threads_.begin(), threads_.end());
}

void Coordinator::check_ranks() const {
    if (!mismatch_.empty()) {
        throw InputError("czsweep", mismatch_);
    }
}

void Coordinator::attend(const OnReport& on_report) {
    const std::optional<Envelope> envelope = messenger_.receive();
    if (!envelope) {
        pause_.sleep();
        return;
    }
    const int rank = envelope->sender;
    wire::Message message = wire::unpack(envelope->bytes);
    if (auto* report = std::get_if<wire::Report>(&message); report != nullptr && on_report) {
        on_report(rank, *report);
    } else if (const auto* greeting = std::get_if<wire::Greeting>(&message)) {
        ++greeted_;
        placements_.at(rank) = greeting->placement;
        if (greeting->build != own_.build) {
            mismatch_ = fmt::format("rank {} is {}, but rank 0 is {}", rank,
                                    printable(greeting->build), own_.build);
        } else if (greeting->shard != own_.shard) {
            mismatch_ =
                "the ranks solve one shard together, but were given different ones; for "
                "processes that work alone, add --no-mpi";
        }
    } else if (const auto* farewell = std::get_if<wire::Farewell>(&message)) {
        ++departed_;
        if (!farewell->error.empty()) {
            error_ = fmt::format("rank {} broke down: {}", rank, farewell->error);
        }
        if (farewell->signal != 0 && stop_signal() == 0) {
            std::raise(farewell->signal);
        }
    }
    pause_.reset();
}

void Coordinator::dismiss(std::chrono::milliseconds patience, const OnReport& on_report) {
    if (!std::exchange(dismissed_, true)) {
        for (int rank = 1; rank < messenger_.size(); ++rank) {
            messenger_.send(rank, wire::pack(wire::Stop{}));
        }
    }
    for (pause_.reset(); departed_ < greeted_ && pause_.silence() < patience;) {
        attend(on_report);
    }
}

void Coordinator::serve(Schedule& schedule, std::optional<double> timeout, const Deliver& deliver,
                        const std::function<bool()>& should_stop) {
    for (int rank = 1; rank < messenger_.size(); ++rank) {
        messenger_.send(rank,
                        wire::pack(wire::Start{threads_[rank], timeout, schedule.definitions()}));
    }
    const std::size_t everyone = all_threads();
    std::size_t outstanding = 0;
    Pace pace;

    const auto on_report = [&](int rank, wire::Report& report) {
        for (const RunResult& result : report.results) {
            pace.note(schedule.cost_of(result.number), result.row[column_index("seconds")]);
        }
        // The answer goes first, as delivering waits while the writer is behind.
        if (report.wants_work && !dismissed_ && schedule.jobs_left() > 0) {
            // At most half of the rank's share of what is left, so that batches shrink to the end.
            const std::size_t threads = threads_[rank];
            const std::size_t share = schedule.jobs_left() * threads / (2 * everyone);
            wire::Batch batch{schedule.next_batch(
                report.idle_threads, std::min(share, most_in_batch),
                pace.estimate_for(batch_seconds * static_cast<double>(threads)))};
            outstanding += batch.jobs.size();
            messenger_.send(rank, wire::pack(std::move(batch)));
        }
        outstanding -= report.results.size();
        for (RunResult& result : report.results) {
            deliver(std::move(result));
        }
    };
    while ((outstanding > 0 || schedule.jobs_left() > 0) && departed_ == 0 && !should_stop()) {
        attend(on_report);
    }
    dismiss(patience_for_results, on_report);
    if (!error_.empty()) {
        throw std::runtime_error(error_ +
                                 "; finished runs are stored, and the same command resumes");
    }
}

}  // namespace czsweep

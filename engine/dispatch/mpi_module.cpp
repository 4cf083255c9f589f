/// The only code that calls MPI. It is a module of its own, loaded under a launcher, so that the
/// program neither pays for MPI's libraries at every start nor needs them to be there.

#include <mpi.h>

#include <climits>
#include <list>
#include <set>
#include <stdexcept>
#include <utility>

#include "dispatch/messenger.hpp"

namespace czsweep {
namespace {

class MpiMessenger final : public Messenger {
public:
    MpiMessenger() {
        MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
        MPI_Comm_size(MPI_COMM_WORLD, &size_);
    }

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return size_; }
    [[nodiscard]] bool in_transit() const override { return !out_.empty() || !in_.empty(); }

    void send(int receiver, std::string bytes) override {
        if (bytes.size() > INT_MAX) {
            throw std::length_error("a result is past MPI's limit of 2 GB; use histories: tips");
        }
        Transfer& transfer = out_.emplace_back(Transfer{receiver, std::move(bytes)});
        MPI_Isend(transfer.bytes.data(), static_cast<int>(transfer.bytes.size()), MPI_BYTE,
                  receiver, 0, MPI_COMM_WORLD, &transfer.request);
    }

    std::optional<Envelope> receive() override {
        out_.remove_if([](Transfer& transfer) { return transfer.is_complete(); });
        while (has_room() && start_receiving()) {
        }
        std::set<int> unfinished;
        for (auto transfer = in_.begin(); transfer != in_.end(); ++transfer) {
            if (!unfinished.contains(transfer->peer) && transfer->is_complete()) {
                Envelope envelope{transfer->peer, std::move(transfer->bytes)};
                in_.erase(transfer);
                return envelope;
            }
            unfinished.insert(transfer->peer);
        }
        return std::nullopt;
    }

    void finish() override {
        for (Transfer& transfer : out_) {
            MPI_Wait(&transfer.request, MPI_STATUS_IGNORE);
        }
        MPI_Finalize();
    }

private:
    struct Transfer {
        int peer;
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;

        bool is_complete() {
            int complete = 0;
            MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
            return complete != 0;
        }
    };

    /// Bounds the memory for messages that the caller has not asked for yet. Within it the
    /// allocator reuses pages, and fresh ones would cost more than the transfer does.
    [[nodiscard]] bool has_room() const {
        constexpr std::size_t most_messages = 32;
        constexpr std::size_t most_bytes = std::size_t{8} << 20;
        std::size_t bytes = 0;
        for (const Transfer& transfer : in_) {
            bytes += transfer.bytes.size();
        }
        return in_.size() < most_messages && bytes < most_bytes;
    }

    bool start_receiving() {
        int found = 0;
        MPI_Message message{};
        MPI_Status status{};
        // A probe that finds nothing takes in what has arrived, which the next one then finds.
        for (int attempt = 0; attempt < 2 && found == 0; ++attempt) {
            MPI_Improbe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &message, &status);
        }
        if (found != 0) {
            int length = 0;
            MPI_Get_count(&status, MPI_BYTE, &length);
            Transfer& transfer =
                in_.emplace_back(Transfer{status.MPI_SOURCE, std::string(length, '\0')});
            MPI_Imrecv(transfer.bytes.data(), length, MPI_BYTE, &message, &transfer.request);
        }
        return found != 0;
    }

    int rank_ = 0;
    int size_ = 1;
    std::list<Transfer> out_;  ///< Lists, as MPI holds the buffers' addresses.
    std::list<Transfer> in_;
};

}  // namespace
}  // namespace czsweep

czsweep::Messenger* czsweep_mpi_connect() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    return provided >= MPI_THREAD_SERIALIZED ? new czsweep::MpiMessenger : nullptr;
}

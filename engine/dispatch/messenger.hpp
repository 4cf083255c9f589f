/// All that the engine asks of MPI.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>
#include <string>
#include <thread>

namespace czsweep {

struct Envelope {
    int sender = 0;
    std::string bytes;
};

/// Carries messages between ranks, in order for each pair. Nothing here waits, because MPI waits
/// by spinning on a core that could be solving. One thread at a time may use it.
class Messenger {
public:
    virtual ~Messenger() = default;

    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int size() const = 0;

    virtual void send(int receiver, std::string bytes) = 0;

    /// A message that has arrived. Messages move, in either direction, only while this is called.
    [[nodiscard]] virtual std::optional<Envelope> receive() = 0;

    /// Whether some message is partly sent or partly received.
    [[nodiscard]] virtual bool in_transit() const = 0;

    /// The last call, which returns when all ranks have made it. A rank that exits without it makes
    /// the launcher end the job.
    virtual void finish() = 0;
};

/// Sleeps between polls: briefly just after something happened, and longer as nothing does.
class Pause {
public:
    void reset() { since_ = std::chrono::steady_clock::now(); }
    [[nodiscard]] std::chrono::nanoseconds silence() const {
        return std::chrono::steady_clock::now() - since_;
    }
    void sleep() const {
        using namespace std::chrono_literals;
        std::this_thread::sleep_for(
            std::clamp<std::chrono::nanoseconds>(silence() / 2, 100us, 4ms));
    }

private:
    std::chrono::steady_clock::time_point since_ = std::chrono::steady_clock::now();
};

}  // namespace czsweep

/// The MPI module's one entry point. It initialises MPI, and gives null if that MPI forbids
/// threads.
extern "C" czsweep::Messenger* czsweep_mpi_connect();

/// What ranks say to each other.
///
/// Each other rank greets rank 0, and gets `Start`. It then sends `Report`s, and gets one `Batch`
/// for each that asks for work, as long as there is any. Rank 0 sends `Stop` once, at any point;
/// the other's last word is `Farewell`, which it sends unasked if it has to stop.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "dispatch/cores.hpp"
#include "dispatch/dispatch.hpp"

namespace czsweep::wire {

struct Greeting {
    std::string build;  ///< Must be the same on all ranks, as must the shard.
    std::string shard;
    Placement placement;
};

struct Start {
    int threads = 1;
    std::optional<double> timeout{};
    Definitions definitions{};  ///< Only rank 0 reads the sweep file.
};

struct Report {
    bool wants_work = false;
    int idle_threads = 0;
    std::vector<RunResult> results{};
};

struct Batch {
    std::vector<Job> jobs;
};

struct Stop {};

struct Farewell {
    int signal = 0;
    std::string error{};
};

using Message = std::variant<Greeting, Start, Report, Batch, Stop, Farewell>;

[[nodiscard]] std::string pack(const Message& message);

/// Throws `MalformedBytes`.
[[nodiscard]] Message unpack(std::string_view bytes);

/// The release, the solver's revision and the number of columns.
[[nodiscard]] std::string this_build();

}  // namespace czsweep::wire

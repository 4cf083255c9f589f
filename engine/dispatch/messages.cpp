#include "dispatch/messages.hpp"

#include <fmt/format.h>

#include <array>

#include "store/records.hpp"
#include "support/bytes.hpp"
#include "support/version.hpp"

namespace czsweep::wire {
namespace {

constexpr std::array placement_counts = {&Placement::host_cores, &Placement::quota,
                                         &Placement::node_grant, &Placement::task_grant,
                                         &Placement::threads_asked};

void write(std::string& bytes, const Greeting& greeting) {
    put_array(bytes, greeting.build);
    put_array(bytes, greeting.shard);
    put_array(bytes, greeting.placement.host);
    put_array(bytes, greeting.placement.cgroup);
    put_array(bytes, greeting.placement.cores);
    for (const auto count : placement_counts) {
        put(bytes, greeting.placement.*count);
    }
}

void read(ByteReader& reader, Greeting& greeting) {
    greeting.build = reader.get_array<std::string>();
    if (greeting.build != this_build()) {
        return;  // The rest may have another layout.
    }
    greeting.shard = reader.get_array<std::string>();
    greeting.placement.host = reader.get_array<std::string>();
    greeting.placement.cgroup = reader.get_array<std::string>();
    greeting.placement.cores = reader.get_array<std::vector<int>>();
    for (const auto count : placement_counts) {
        greeting.placement.*count = reader.get<int>();
    }
}

void write(std::string& bytes, const Start& start) {
    put(bytes, start.threads);
    put(bytes, start.timeout.value_or(0));
    std::string encoded;
    encode(encoded, start.definitions);
    put_array(bytes, encoded);
}

void read(ByteReader& reader, Start& start) {
    start.threads = reader.get<int>();
    if (const auto timeout = reader.get<double>(); timeout > 0) {
        start.timeout = timeout;
    }
    start.definitions = decode_definitions(reader.get_bytes());
}

void write(std::string& bytes, const Report& report) {
    put<std::uint8_t>(bytes, report.wants_work ? 1 : 0);
    put(bytes, report.idle_threads);
    std::string encoded;
    for (const RunResult& result : report.results) {
        encoded.clear();
        encode(encoded, result);
        put_array(bytes, encoded);
    }
}

void read(ByteReader& reader, Report& report) {
    report.wants_work = reader.get<std::uint8_t>() != 0;
    report.idle_threads = reader.get<int>();
    while (reader.remaining() > 0) {
        report.results.push_back(decode_result(reader.get_bytes()));
    }
}

void write(std::string& bytes, const Batch& batch) {
    for (const Job& job : batch.jobs) {
        put(bytes, job.number);
        put(bytes, static_cast<std::int8_t>(job.histories));
        for (const double value : job.run.values) {
            put(bytes, value);
        }
    }
}

void read(ByteReader& reader, Batch& batch) {
    while (reader.remaining() > 0) {
        Job& job = batch.jobs.emplace_back();
        job.number = reader.get<RunNumber>();
        job.histories = static_cast<Histories>(reader.get<std::int8_t>());
        for (double& value : job.run.values) {
            value = reader.get<double>();
        }
    }
}

void write(std::string& /*bytes*/, const Stop& /*stop*/) {}

void read(ByteReader& /*reader*/, Stop& /*stop*/) {}

void write(std::string& bytes, const Farewell& farewell) {
    put(bytes, farewell.signal);
    put_array(bytes, farewell.error);
}

void read(ByteReader& reader, Farewell& farewell) {
    farewell.signal = reader.get<int>();
    farewell.error = reader.get_array<std::string>();
}

template <std::size_t candidate = 0>
Message blank_message(std::size_t kind) {
    if constexpr (candidate < std::variant_size_v<Message>) {
        return kind == candidate ? Message(std::in_place_index<candidate>)
                                 : blank_message<candidate + 1>(kind);
    } else {
        throw MalformedBytes();
    }
}

}  // namespace

std::string pack(const Message& message) {
    std::string bytes;
    put(bytes, static_cast<std::uint8_t>(message.index()));
    std::visit([&](const auto& body) { write(bytes, body); }, message);
    return bytes;
}

Message unpack(std::string_view bytes) {
    ByteReader reader(bytes);
    Message message = blank_message(reader.get<std::uint8_t>());
    std::visit([&](auto& body) { read(reader, body); }, message);
    return message;
}

std::string this_build() {
    return fmt::format("czsweep {} (solver_revision {}, {} columns)", czsweep_version,
                       solver_revision, columns.size());
}

}  // namespace czsweep::wire

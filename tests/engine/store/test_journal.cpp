#include <doctest/doctest.h>

#include <cmath>
#include <random>
#include <sstream>

#include "report/print.hpp"
#include "report/run_tables.hpp"
#include "samples.hpp"
#include "store/journal.hpp"
#include "store/records.hpp"
#include "store/store.hpp"

namespace czsweep {
namespace {

using namespace samples;

std::string encoded(const auto& content) {
    std::string bytes;
    encode(bytes, content);
    return bytes;
}

/// The payloads of a sweep of three runs and of their results, and the journal that holds them.
struct Journal {
    Folder folder;
    Plan plan = plan_of("[1, 2, 3]");
    std::vector<std::string> payloads{
        encoded(sweep_of(plan, {}, "czsweep run")), encoded(result_for(plan, 2, Histories::none)),
        encoded(result_for(plan, 0, Histories::full)), encoded(result_for(plan, 1))};

    [[nodiscard]] static std::string bytes_of(const std::vector<std::string>& records) {
        std::string bytes;
        for (const std::string& payload : records) {
            append_record(bytes, bytes.empty() ? RecordKind::sweep : RecordKind::result,
                          [&] { bytes += payload; });
        }
        return bytes;
    }

    [[nodiscard]] std::size_t end_of(std::ptrdiff_t records) const {
        return bytes_of({payloads.begin(), payloads.begin() + records}).size();
    }

    [[nodiscard]] Results read(const std::string& bytes) const {
        write_file(folder / "r.h5.journal", bytes);
        return Results(folder / "r.h5");
    }
};

/// Counts the good runs, each of which must have its own numbers.
int count_true_results(const Results& results) {
    int count = 0;
    for (const RunNumber number : all_runs(results.summary())) {
        const RunResult result = results.result(number);
        if (result.status() == Status::ok) {
            const double beta = result.row[column_index("beta")];
            REQUIRE(result.row[column_index("rupture_time")] == beta);
            REQUIRE((result.series[0].empty() || result.series[0].back() == beta));
            ++count;
        }
    }
    return count;
}

void mutate(std::string& bytes, std::mt19937& chance) {
    for (auto edits = 1 + chance() % 3; edits > 0 && !bytes.empty(); --edits) {
        const std::size_t at = chance() % bytes.size();
        const std::size_t length = 1 + chance() % 24;
        switch (chance() % 7) {
            case 0:
                bytes.erase(at, length);
                break;
            case 1:
                bytes.insert(at, bytes.substr(chance() % bytes.size(), length));
                break;
            case 2:
                bytes.replace(at, length, length, chance() % 2 == 0 ? '\0' : '\xff');
                break;
            case 3:
                bytes[at] = static_cast<char>(chance() % 4);
                break;
            default:
                bytes[at] = static_cast<char>(bytes[at] ^ (1 << chance() % 8));
        }
    }
}

/// CZSWEEP_FUZZ_ROUNDS asks for a longer search.
int fuzz_rounds() {
    const char* asked = std::getenv("CZSWEEP_FUZZ_ROUNDS");
    return asked != nullptr ? std::atoi(asked) : 1500;
}

TEST_CASE("a result keeps every bit through its record") {
    RunResult result = result_for(plan_of("2/3"), 0, Histories::full);
    result.message = std::string("a\0b\n", 4);
    result.series[0] = {std::numeric_limits<double>::denorm_min(), HUGE_VAL};
    const RunResult back = decode_result(encoded(result));
    CHECK(back.message == result.message);
    CHECK(back.series == result.series);
    for (ColumnIndex i = 0; i < columns.size(); ++i) {
        CHECK(same_value(back.row[i], result.row[i]));
    }
}

TEST_CASE("a history that is newer than a record is all NaN") {
    RunResult result = result_for(plan_of("2"), 0);
    result.series[1].clear();
    const Series back = decode_result(encoded(result)).series;
    REQUIRE(back[1].size() == back[0].size());
    CHECK(std::isnan(back[1].back()));
}

TEST_CASE_FIXTURE(Journal, "a journal cut at any byte keeps the records before the cut") {
    const std::string bytes = bytes_of(payloads);
    std::ptrdiff_t whole = 0;
    for (std::size_t length = 0; length < bytes.size(); ++length) {
        whole += length == end_of(whole + 1) ? 1 : 0;
        const Results results = read(bytes.substr(0, length));
        REQUIRE(count_true_results(results) == std::max<std::ptrdiff_t>(whole - 1, 0));
        REQUIRE(results.warnings().size() == (length == end_of(whole) ? 0 : 1));
    }
}

TEST_CASE_FIXTURE(Journal, "a flipped bit anywhere is reported, and costs one record") {
    const std::string bytes = bytes_of(payloads);
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        std::string damaged = bytes;
        damaged[at] = static_cast<char>(damaged[at] ^ (1 << at % 8));
        const Results results = read(damaged);
        REQUIRE(count_true_results(results) == (at < end_of(1) ? 3 : 2));
        REQUIRE(results.warnings().size() == 1);
    }
}

TEST_CASE_FIXTURE(Journal, "bytes missing from one record cost no other") {
    CHECK(count_true_results(read(bytes_of(payloads).erase(end_of(2) + 40, 50))) == 2);
}

TEST_CASE_FIXTURE(Journal, "a column from a later release is refused, not dropped") {
    payloads[1][5] ^= 1;  // The first tag, after the run's number and the count of values.
    CHECK_THROWS_WITH_AS((void)read(bytes_of(payloads)), doctest::Contains("newer"), FileError);
}

TEST_CASE_FIXTURE(Journal, "fuzz: random damage never yields a wrong result") {
    std::mt19937 chance(1);
    for (int round = 0; round < fuzz_rounds(); ++round) {
        std::string bytes = bytes_of(payloads);
        mutate(bytes, chance);
        REQUIRE(count_true_results(read(bytes)) <= 3);
    }
}

TEST_CASE_FIXTURE(Journal, "fuzz: whatever passes the checksums can be printed and stored") {
    std::mt19937 chance(2);
    int accepted = 0;
    for (int round = 0; round < fuzz_rounds(); ++round) {
        CAPTURE(round);
        std::vector<std::string> altered = payloads;
        mutate(altered[chance() % 2 == 0 ? 0 : chance() % altered.size()], chance);
        std::optional<Results> results;
        try {
            results.emplace(read(bytes_of(altered)));
        } catch (const FileError& error) {
            REQUIRE(std::string(error.what()).find("newer") != std::string::npos);
            continue;
        }
        const std::vector<RunNumber> runs = all_runs(results->summary());
        std::ostringstream out;
        print(out, summary_table(results->summary(), runs, "all"), Format::json);
        for (const RunNumber number : runs) {
            print(out, series_table(results->result(number).series, zone_group), Format::csv);
        }
        if (results->warnings().empty() && ++accepted % 25 == 0) {
            Store(folder / "r.h5").commit();
            REQUIRE(Results(folder / "r.h5").summary().size() == runs.size());
            std::filesystem::remove(folder / "r.h5");
        }
    }
    CHECK(accepted > fuzz_rounds() / 10);
}

}  // namespace
}  // namespace czsweep

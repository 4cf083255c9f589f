#include <doctest/doctest.h>

#include "plan/plan.hpp"
#include "report/caution_marks.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"

namespace czsweep {
namespace {

/// A crack of 10 mm half-length, in a plate that would last `life` without it.
Run plate_lasting(const std::string& life) {
    return plan_text(
               "grid: {b: 4, beta: 2, sigma0: 1 MPa, load: 1 MPa, crack_half_length: 10 mm, "
               "critical_opening: 1 um, youngs_modulus: 3 GPa, poisson_ratio: 0.3, "
               "reference_time: " +
                   life + "}",
               "sweep.yaml")
        .run(0);
}

Summary summary_of(const Run& run, Solution solution) {
    solution.outcome = Outcome::ok;
    Summary summary;
    summary.set(solved(0, run, std::move(solution), Histories::none, 1));
    return summary;
}

std::string marks_for(const std::string& life, double rupture_time, double zone_length,
                      const std::string& message = "") {
    Solution solution;
    solution.message = message;
    solution.rupture_time = rupture_time;
    solution.cz_length_max = zone_length;
    return caution_marks(summary_of(plate_lasting(life), solution), 0);
}

TEST_CASE("cautions start at a zone of the crack's whole length, and at a life of a millisecond") {
    CHECK(marks_for("1 s", 1.01e-3, 1.99).empty());
    CHECK(marks_for("1 s", 1.01e-3, 2.01) == "a");
    CHECK(marks_for("1 s", 0.99e-3, 1.99) == "b");
}

TEST_CASE("a run that stops before rupture has a short life only if the uncracked plate has") {
    CHECK(marks_for("2 ms", not_applicable, 0.1).empty());
    CHECK(marks_for("0.5 ms", not_applicable, 0.1) == "b");
}

TEST_CASE("a solver's caution is kept beside the plate's, and has a mark of its own") {
    const std::string uncracked = "the plate is within the tolerance of its uncracked life; more";
    CHECK(marks_for("1 h", 1, not_applicable, uncracked) == "c");
    CHECK(marks_for("1 us", 1, not_applicable, uncracked) == "b,c");
    CHECK(marks_for("1 h", 0.5, 3, "too few steps before t_end; use h: auto") == "a,d");
    CHECK(marks_for("1 h", 0.5, 1, "a caution from a later release") == "f");

    Solution solution;
    solution.message = uncracked;
    const Summary summary = summary_of(plate_lasting("1 us"), solution);
    const std::vector<Cause> causes = caution_causes(summary, all_runs(summary));
    REQUIRE(causes.size() == 2);
    CHECK(describe(causes[1]) == "1 run with a caution (0): " + uncracked);
}

TEST_CASE("the count of long zones quotes the run that needs the widest plate") {
    Summary summary;
    for (const double zone_length : {3, 49, 9}) {
        Solution solution;
        solution.outcome = Outcome::ok;
        solution.cz_length_max = zone_length;
        summary.set(solved(static_cast<RunNumber>(summary.size()), plate_lasting("1 h"), solution,
                           Histories::none, 1));
    }
    const std::string line = describe(caution_causes(summary, all_runs(summary)).at(0));
    CHECK(line.find("at least 10 m wide") != std::string::npos);
    CHECK(line.ends_with("those of run 1, the worst)"));
}

TEST_CASE("a failure's message is no caution") {
    Solution solution;
    solution.message = "out of memory";
    Summary summary;
    summary.set(solved(0, plate_lasting("1 us"), solution, Histories::none, 1));
    CHECK(summary.message(0) == "out of memory");
    CHECK(caution_marks(summary, 0).empty());
}

/// The cells of a run, with single spaces between them.
std::string cells(const Solution& solution, std::string_view names, const std::string& keys = "") {
    const Summary summary =
        summary_of(plan_text("grid: {b: 4, beta: 2, " + keys + "}", "sweep.yaml").run(0), solution);
    const std::vector<RunNumber> runs = all_runs(summary);
    std::string text;
    for (const Field& field : summary_table(summary, runs, names).fields) {
        text += (text.empty() ? "" : " ") + cell_text(field, 0, Format::text);
    }
    return text;
}

TEST_CASE("the largest zone and the jump get the digits that their estimates support") {
    Solution solution;
    solution.cz_length_max = 0.3141592;
    solution.crack_jump = 0.0271828;
    constexpr std::string_view both = "cz_length_max,crack_jump";
    CHECK(cells(solution, both) == "0.314 0.027");
    CHECK(cells(solution, both, "tolerance: 1e-6") == "0.314 0.027");
    CHECK(cells(solution, both, "tolerance: 1e-2") == "0.31 0.03");
    CHECK(cells(solution, "cz_length_max", "h: 1e-3") == "0.314159");

    solution.cz_length_max_error = 2e-5;
    solution.crack_jump_error = 8e-5;
    CHECK(cells(solution, both) == "0.31416 0.0272");
    solution.crack_jump = 0;
    CHECK(cells(solution, "crack_jump,crack_jump_error") == "0 8e-05");
}

TEST_CASE("two lengths of the zone that are nearly equal are rounded alike") {
    Solution solution;
    solution.cz_length_at_delay = solution.cz_length_max = 0.3141592;
    solution.cz_length_at_delay_error = 2e-5;
    constexpr std::string_view both = "cz_length_at_delay,cz_length_max";
    CHECK(cells(solution, both) == "0.31416 0.31416");
    solution.cz_length_max_error = 1e-3;
    CHECK(cells(solution, both) == "0.314 0.314");
    CHECK(cells(solution, "cz_length_at_delay") == "0.31416");
    solution.cz_length_max = 0.4444444;
    CHECK(cells(solution, both) == "0.31416 0.444");
}

}  // namespace
}  // namespace czsweep

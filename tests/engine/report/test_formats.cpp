#include <doctest/doctest.h>

#include <cmath>
#include <sstream>

#include "../store/samples.hpp"
#include "report/outcomes.hpp"
#include "report/print.hpp"
#include "report/run_tables.hpp"

namespace czsweep {
namespace {

std::string printed(const Field& field, Format format) {
    std::ostringstream out;
    print(out, {{field}, 1}, format);
    return out.str();
}

Field text_field(const std::string& text) {
    return {.column = {"x"}, .text = [text](std::size_t) { return text; }};
}

Field number_field(double value) {
    return {{"x"}, [value](std::size_t) { return value; }};
}

TEST_CASE("text stays text in every format") {
    CHECK(printed(text_field("=1+1"), Format::csv) == "x\n'=1+1\n");
    CHECK(printed(text_field(" @a,\"b\""), Format::csv) == "x\n\"' @a,\"\"b\"\"\"\n");
    CHECK(printed(text_field("\"\\\n"), Format::json) == "[\n  {\"x\": \"\\\"\\\\\\\\x0a\"}\n]\n");
    CHECK(printed(text_field("a|<b>"), Format::markdown).ends_with("| a\\|\\<b\\> |\n"));
    CHECK(printed(text_field("\x1b[2J"), Format::text) == "x\n\\x1b[2J\n");
}

TEST_CASE("formats for programs print the shortest text that reads back") {
    CHECK(printed(number_field(0.1), Format::csv) == "x\n0.1\n");
    CHECK(printed(number_field(0.1 + 0.2), Format::csv) == "x\n0.30000000000000004\n");
    CHECK(printed(number_field(-2), Format::csv) == "x\n-2\n");
    CHECK(printed(number_field(HUGE_VAL), Format::csv) == "x\ninf\n");
    CHECK(printed(number_field(HUGE_VAL), Format::json) == "[\n  {\"x\": \"inf\"}\n]\n");
    CHECK(printed(number_field(not_applicable), Format::json) == "[\n  {\"x\": null}\n]\n");
}

TEST_CASE("formats for people round results and fractions, but not decimals that were typed") {
    const auto as_key = [](double value) {
        return printed({{"b"}, [value](std::size_t) { return value; }}, Format::text);
    };
    CHECK(printed(number_field(4.0000001), Format::text) == "x\n4\n");
    CHECK(as_key(4.0000001).ends_with("\n4.0000001\n"));
    CHECK(as_key(2.0 / 3).ends_with("\n0.666667\n"));
}

TEST_CASE("formats for people print the digits that the error supports") {
    const auto shown = [](double value, double error, Format format = Format::text) {
        Field field = number_field(value);
        field.error = [error](std::size_t) { return error; };
        return cell_text(field, 0, format);
    };
    CHECK(shown(0.01911363, 1e-4) == "0.01911");
    CHECK(shown(0.01911363, 2e-6) == "0.0191136");
    CHECK(shown(0.01900134, 1e-4) == "0.01900");
    CHECK(shown(123456, 2e-3) == "1.23e+05");
    CHECK(shown(1234.4, 5e-4) == "1234");
    CHECK(shown(1.1e-10, 3) == "1e-10");
    CHECK(shown(0, 1e-4) == "0");
    CHECK(shown(0.01911363, not_applicable) == "0.0191136");
    CHECK(shown(0.01911363, 1e-2, Format::csv) == "0.01911363");
}

TEST_CASE("LaTeX gets numbers as mathematics, and text as text") {
    const auto cell = [](const Field& field) {
        const std::string text = printed(field, Format::latex);
        const std::size_t start = text.find("\\midrule\n  ") + 11;
        return text.substr(start, text.find(" \\\\\n", start) - start);
    };
    CHECK(cell(number_field(1.5e-10)) == R"($1.5 \times 10^{-10}$)");
    CHECK(cell({{"beta"}, [](std::size_t) { return 2.0 / 3; }}) == "2/3");
    CHECK(cell({{"beta"}, [](std::size_t) { return 1.5; }}) == "1.5");
    CHECK(cell(number_field(HUGE_VAL)) == R"($\infty$)");
    CHECK(cell(text_field(R"([\input{a_b}] 5% <)")) ==
          R"({[}\textbackslash{}input\{a\_b\}] 5\% \textless{})");
}

TEST_CASE("failures that differ only in their numbers share a cause") {
    const Plan plan = samples::plan_of("{from: 1, to: 3, count: 4}");
    Summary summary;
    for (const char* message : {"underflow", "stalled at 1.5e-3", "stalled at 2", "stalled at 9"}) {
        Solution solution;
        solution.message = message;
        const auto number = static_cast<RunNumber>(summary.size());
        summary.set(solved(number, plan.run(number), solution, Histories::none, 1));
    }
    const std::vector<Cause> causes = failure_causes(summary, all_runs(summary));
    REQUIRE(causes.size() == 2);
    CHECK(
        describe(causes[0]) ==
        "3 runs failed (1-3): stalled at 1.5e-3 (the figures are those of run 1, as one example)");
    CHECK(describe(causes[1]) == "1 run failed (0): underflow");
}

}  // namespace
}  // namespace czsweep

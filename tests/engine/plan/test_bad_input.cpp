#include "fuzzing.hpp"
#include "plan/limits.hpp"
#include "planning.hpp"

using namespace czsweep;
using namespace czsweep::testing;

namespace {

struct Case {
    std::string text;
    std::string place;
    std::string cause;
};

std::string repeated(const std::string& text, std::size_t times) {
    std::string all;
    for (std::size_t i = 0; i < times; ++i) {
        all += text;
    }
    return all;
}

}  // namespace

TEST_CASE("a bad line in a grid is refused with its place and cause") {
    const std::vector<Case> cases = {
        {"  betta: 2", "3:3", "unknown key 'betta'; did you mean 'beta'?"},
        {"  Beta: 2", "3:3", "did you mean 'beta'?"},
        {"  tol: 2", "3:3", "did you mean 'tolerance'?"},
        {"  colour: 2", "3:3", "the keys are b, beta"},
        {"  histories: none", "3:3", "top level"},
        {"beta: 2", "3:1", "indent it under 'grid'"},
        {"  b: 5", "3:3", "repeated key 'b', first given at sweep.yaml:2:3"},
        {"  beta: 1\n  β: 2", "4:3", "repeated key 'β', first given as 'beta'"},
        {"  beta: 1\n  gamma: 0.5", "4:3", "both given"},
        {"  beta: 1\n---\ngrid: {b: 5, beta: 1}", "4:1", "second document"},
        {"\tbeta: 1", "3:1", "tab"},
        {"  \tbeta: 1", "3:3", "tab"},
        {"  β: .nan", "3:6", "beta must be a number, but found '.nan'"},
        {"  beta: nan", "3:9", "must be a number"},
        {"  beta: true", "3:9", "must be a number"},
        {"  beta: 0x1", "3:9", "must be a number"},
        {"  beta: 1.2.3", "3:9", "must be a number"},
        {"  beta: 1e999", "3:9", "too large"},
        {"  beta: 1/0", "3:9", "divides by zero"},
        {"  beta: inf", "3:9", "below b"},
        {"  beta:\n\n  h: 0.1", "3:3", "beta has no value"},
        {"  beta: []", "3:9", "empty list"},
        {"  beta: [[1, 2]]", "3:10", "list inside a list"},
        {"  beta: [1 2]", "3:10", "with commas"},
        {"  beta: 1, 2", "3:9", "brackets"},
        {"  beta: [1, 2\n  h: 0.1", "3:9", "closing ']'"},
        {"  beta: 0,5", "3:9", "decimal comma"},
        {"  beta: [0,5, 1,5]", "3:10", "above 0 and below b, but found 0; YAML reads '0,5'"},
        {"  beta: [1,0]", "3:12", "decimal comma"},
        {"  beta: [1,5, 2,5]", "3:10", "decimal comma"},
        {"  beta: {from: 0,5, to: 2, step: 1}", "3:18", "decimal comma"},
        {"  beta: {from: 1, to: 2, step: 0}", "3:32", "must not be zero"},
        {"  beta: {from: 1, to: 2, step: -1}", "3:32", "negative"},
        {"  beta: {from: 1, to: 2}", "3:9", "lacks 'step' or 'count'"},
        {"  beta: {from: 1, to: 2, step: 1, count: 2}", "3:9", "both"},
        {"  beta: {form: 1, to: 2, step: 1}", "3:10", "did you mean 'from'?"},
        {"  beta: {from: 1, to: 2, count: 2.5}", "3:33", "whole number"},
        {"  beta: {from: 1, to: 2, count: 1}", "3:33", "both ends"},
        {"  beta: {from: 0, to: 2, count: 3, spacing: log}", "3:9", "above 0"},
        {"  beta: {from: 2, to: 0, step: 1}", "3:9", "but found 0"},
        {"  beta: [1, 2]\n  zip: [b, beta]", "3:3", "b has 1 and beta has 2"},
        {"  beta: 1\n  zip: [b, m]", "4:12", "the grid lacks"},
        {"  beta: 1\n  zip: b", "4:8", "list of keys"},
        {"  beta: &a [1, *a]", "3:16", "alias cycle"},
        {"  beta: *a", "3:9", "anchor"},
        {"  beta: !include x", "3:9", "unknown tag"},
        {"  beta: [4, 5]", "3:3", "no point is in range"},
        {"  h: 0.1", "1:1", "beta (or gamma) is required"},
        {"  beta: 1\n  material: elastc", "4:13", "did you mean 'elastic'?"},
        {"  beta: 1\n  h: [0.1, 2]", "4:12", "h must be above 0 and below 1"},
        {"  beta: 1\n  m: -1", "4:6", "m must be finite and not negative"},
        {"  beta: 1\n  delta_c: inf", "4:3", "needs a t_end"},
        {"  beta: 1\n  h: 0.1\n  rupture_length: inf", "5:3", "needs h: auto"},
        {"  beta: 1\nhistories: all", "4:12", "none, tips or full"},
        {"  beta: 1\nhistory: none", "4:1", "unknown key 'history'"},
        {"  beta: 1\ngrids: {}", "4:1", "both 'grid' and 'grids'"},
        {"  beta: 1\nname: \"a\\e[2J\"", "4:7", "'a\\x1b[2J' holds a control character"},
        {std::string("  beta: 1\0", 10), "3", "control character"},
    };
    for (const Case& bad : cases) {
        check_message(refusal("grid:\n  b: 4\n" + bad.text + "\n"),
                      "sweep.yaml:" + bad.place + ": ", bad.cause);
    }
}

TEST_CASE("a file that is no sweep is refused") {
    check_message(refusal("# nothing\n"), "sweep.yaml:1:1", "empty");
    check_message(refusal("```yaml\ngrid: {}\n```\n"), "sweep.yaml:1:1", "code fence");
    check_message(refusal("- 1\n"), "sweep.yaml:1:1", "must be a map");
    check_message(refusal("name: x\n"), "sweep.yaml:1:1", "needs 'grid'");
    check_message(refusal("grids:\n  b: 4\n"), "sweep.yaml:2:3", "write 'grid'");
    check_message(refusal("{grid: {b: 4, beta: 1}}, x"), "sweep.yaml:1:24", "stray text");
    check_message(refusal("\x89HDF\r\n"), "sweep.yaml", "HDF5");
    check_message(error_of([] { return plan_file("absent.yaml"); }), "absent.yaml", "No such file");
    check_message(error_of([] { return plan_file("."); }), ".", "directory");
}

TEST_CASE("a comma after an exponent is no decimal comma") {
    CHECK(refusal("grid: {b: 4, beta: 1, tolerance: [1e-6,1e-7]}", {}).find("comma") ==
          std::string::npos);
}

TEST_CASE("a comma that may separate thousands gets both readings") {
    const auto message = [](const std::string& line) {
        return refusal("grid:\n  b: 4\n  beta: 1\n  " + line);
    };
    const std::string both = "'3100' if commas separate thousands, or '3.100' for a decimal comma";
    for (const char* line : {"m: 3,100", "m: [3,100, 3,200]", "m: {from: 3,100, to: 4, step: 1}"}) {
        check_message(message(line), "sweep.yaml:4:", both);
    }
    check_message(refusal("grid: {b: 4, beta: 1, m: 3,100}"), "sweep.yaml:1:", both);
    check_message(error_of([] { return values_of("load", "3,100 MPa"); }), "argument", both);
    check_message(message("m: 1,000,000"),
                  "sweep.yaml:4:", "'1000000' if commas separate thousands;");
    check_message(message("m: 3,100.5"), "sweep.yaml:4:", "'3100.5' if commas separate thousands;");
    for (const char* line : {"m: 0,100", "m: 3,10", "m: 3,1000", "m: 3100,125"}) {
        check_message(message(line), "sweep.yaml:4:", "write a decimal point");
    }
}

TEST_CASE("a bad argument is quoted in its message") {
    const std::string text = "grid: {b: 4, beta: 1}";
    check_message(refusal(text, {"beta=1,5"}), "--set 'beta=1,5': ", "decimal comma");
    check_message(refusal(text, {"bta=1"}), "--set 'bta=1': ", "did you mean 'beta'?");
    check_message(refusal(text, {"h"}), "--set 'h': ", "KEY=VALUE");
    check_message(refusal(text, {"h="}), "--set 'h=': ", "no value");
    check_message(refusal(text, {"b=5", "b=6"}), "--set 'b=6': ", "repeated");
    const auto point = [](const Strings& arguments) {
        return error_of([&] { return plan_point(arguments); });
    };
    check_message(point({"beta=1"}), "solve: ", "b is required");
    check_message(point({"b=4", "beta=[1, 2]"}), "'beta=[1, 2]': ", "one value");
    check_message(point({"b=4", "beta=4"}), "'beta=4': ", "below b");
}

TEST_CASE("each limit is named when it is passed") {
    std::string bomb = "a0: &a0 [1, 1]\n";
    for (int i = 1; i < 60; ++i) {
        const std::string last = "*a" + std::to_string(i - 1);
        const std::string name = "a" + std::to_string(i);
        bomb.append(name)
            .append(": &")
            .append(name)
            .append(" [" + last)
            .append(", " + last + "]\n");
    }
    const std::string many = "{from: 1, to: 2, count: 1e7}";
    const std::vector<Case> cases = {
        {"grid: {b: 4, beta: {from: 1e-300, to: 1, step: 1e-300}}", ":1:", "10 million runs"},
        {"grid: {b: " + many + ", beta: " + many + ", m: " + many + "}", ":1:", "10 million runs"},
        {"grids:\n x: {b: 4, beta: 1}\n y: {b: 4, beta: " + many + "}", ":3:", "10 million runs"},
        {std::string(limits::file_bytes + 1, '#'), ":", "limit of 4 MiB"},
        {"grid: " + std::string(100'000, '['), ":1:", "limit of 32 levels"},
        {repeated("- ", 1000), ":1:", "limit of 32 levels"},
        {"[" + repeated("1,", limits::items + 1) + "]", ":1:", "limit of 250000"},
        {bomb, ":", "aliases expanded"},
        {"grid: {b: 4, beta: 1." + std::string(200, '0') + "}", ":1:", "limit of 100"},
        {"grids: {" + std::string(201, 'x') + ": {b: 4, beta: 1}}", ":1:", "limit of 200"},
    };
    for (const Case& bad : cases) {
        check_message(refusal(bad.text), "sweep.yaml" + bad.place, bad.cause);
    }
}

TEST_CASE("a mutated sweep gives a sound plan or a clear refusal") {
    const FuzzReport report = fuzz_sweeps(1, 3000);
    CHECK_MESSAGE(report.fault.empty(), report.fault);
    CHECK(report.accepted > 100);
    CHECK(report.refused > 100);
}

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <locale>
#include <random>

#include "planning.hpp"
#include "support/text.hpp"

using namespace czsweep;
using namespace czsweep::testing;

namespace {

const std::string plain = "grid:\n  b: 10\n  β: [0.5, 1]\n";

template <class Character>
std::string encoded(std::basic_string_view<Character> text, bool big_endian) {
    std::string bytes;
    for (const Character unit : text) {
        for (std::size_t i = 0; i < sizeof unit; ++i) {
            bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof unit - 1 - i : i)));
        }
    }
    return bytes;
}

double typed(const std::string& text) {
    return std::strtod(text.c_str(), nullptr);
}

}  // namespace

TEST_CASE("encodings and line ends give the same text") {
    const std::string text = "# 𝛽 µ\n" + plain;
    CHECK(planned("\xef\xbb\xbf" + text).text == text);
    CHECK(planned(replaced(text, "\n", "\r\n")).text == text);
    CHECK(planned(replaced(text, "\n", "\r") + "\x1a").text == text);
    constexpr std::u16string_view utf16 = u"\ufeff# 𝛽 µ\r\ngrid:\n  b: 10\n  β: [0.5, 1]\n";
    constexpr std::u32string_view utf32 = U"\ufeff# 𝛽 µ\r\ngrid:\n  b: 10\n  β: [0.5, 1]\n";
    for (const bool big_endian : {false, true}) {
        for (const std::size_t without_mark : {0, 1}) {
            CHECK(planned(encoded(utf16.substr(without_mark), big_endian)).text == text);
            CHECK(planned(encoded(utf32.substr(without_mark), big_endian)).text == text);
        }
    }
    CHECK(planned("# caf\xe9 \x80\x96\x9f\n" + plain).text == "# café €–Ÿ\n" + plain);
}

TEST_CASE("broken UTF-16 is refused, and broken UTF-8 is escaped in messages") {
    for (const std::string& rest : {std::string("\x35\xd8"), std::string("\x35\xd8xx"),
                                    std::string("\x35\xdc\x35\xdc"), std::string("x")}) {
        check_message(refusal(encoded<char16_t>(u"#\n", false) + rest), "sweep.yaml:2", "UTF-16");
    }
    CHECK(printable("β\xc0\x80\xed\xa0\x80\xce") == R"(β\xc0\x80\xed\xa0\x80\xce)");
}

TEST_CASE("layouts, aliases and merges give the same plan") {
    for (const char* text : {
             "---\ngrid:\n  b: 10 # it's [\n\t\n\t# note\n  beta:\n  - 0.5\n  - 1\n...\n",
             R"({"grid": {"b": 10, "beta": [0.5, 1]}})",
             "grid:\n  b:\t10\n  beta: [0.5,\n\t1,]",
             "grid:\n\u00a0\u00a0b:\u00a010\n\u00a0\u00a0beta: [0.5,1]",
             "common: &c {b: 10, beta: 7}\ngrid:\n  <<: *c\n  β: [0.5, 1]",
             "common: &c {b: 10, beta: 7}\ngrid:\n  gamma: [0.05, 0.1]\n  <<: *c",
             "x: &x {b: 10}\ny: &y {b: 3, beta: [0.5, 1]}\ngrid: {<<: [*x, *y]}",
             "lists: {low: &low [0.5]}\ngrid: {b: !!float 10, beta: [*low, 1]}",
             "grid: {b: 10, beta: [{from: 0.5, to: 0.5, count: 1}, 1]}",
         }) {
        CAPTURE(std::string(text));
        CHECK(identities(planned(text)) == identities(planned(plain)));
    }
}

TEST_CASE("every spelling of ten is ten") {
    for (const char* ten : {"10", "1e+1", "010", "'10.0'", "20/2", "+1.E1", "\" 10 \"", ".1e2",
                            "1 / 0.1", "100e−1", "-20/-2"}) {
        CAPTURE(std::string(ten));
        CHECK(column(planned("grid:\n  beta: 1\n  b: " + std::string(ten)), "b") == Doubles{10});
    }
}

TEST_CASE("the locale changes nothing") {
    struct DecimalComma : std::numpunct<char> {
        [[nodiscard]] char do_decimal_point() const override { return ','; }
        [[nodiscard]] char do_thousands_sep() const override { return '.'; }
    };
    const std::locale before = std::locale::global({std::locale::classic(), new DecimalComma});
    const Doubles betas = column(planned(plain), "beta");
    std::locale::global(before);
    CHECK(betas == Doubles{0.5, 1});
}

TEST_CASE("a decimal is the double that the C library reads") {
    std::mt19937_64 random(2);
    for (int i = 0; i < 2000; ++i) {
        const std::string text = std::to_string(random() >> (random() % 64)) + "." +
                                 std::to_string(random() % 1000) + "e" +
                                 std::to_string(static_cast<int>(random() % 560) - 280);
        CAPTURE(text);
        REQUIRE(values_of("b", text).at(0) == typed(text));
    }
    CHECK(values_of("b", "9007199254740993").at(0) == 9007199254740992.0);
    CHECK(values_of("b", "9007199254740993.0000000001").at(0) == 9007199254740994.0);
}

TEST_CASE("a range gives the doubles that its decimals parse to, rising or falling") {
    CHECK(values_of("b", "{from: 0.1, to: 0.3, step: 0.1}") == Doubles{0.1, 0.2, 0.3});
    CHECK(values_of("b", "{from: 0.3, to: 0.1, step: -0.1}") == Doubles{0.3, 0.2, 0.1});
    CHECK(values_of("b", "{from: 1/3, to: 1, step: 1/3}") == Doubles{1.0 / 3, 2.0 / 3, 1});
    std::mt19937 random(3);
    for (int i = 0; i < 200; ++i) {
        const std::string scale = "e" + std::to_string(static_cast<int>(random() % 60) - 40);
        const auto decimal = [&](long digits) { return std::to_string(digits) + scale; };
        const long from = static_cast<long>(random() % 2000) - 1000;
        const long step = 1 + static_cast<long>(random() % 999);
        const long steps = 1 + static_cast<long>(random() % 30);
        Doubles expected;
        for (long k = 0; k <= steps; ++k) {
            expected.push_back(typed(decimal(from + k * step)));
        }
        const std::string rising =
            "{from: " + decimal(from) + ", to: " + decimal(from + steps * step);
        const std::string falling =
            "{to: " + decimal(from) + ", from: " + decimal(from + steps * step);
        CAPTURE(rising);
        REQUIRE(values_of("b", rising + ", step: " + decimal(step) + "}") == expected);
        REQUIRE(values_of("b", rising + ", count: " + std::to_string(steps + 1) + "}") == expected);
        std::reverse(expected.begin(), expected.end());
        REQUIRE(values_of("b", falling + ", step: " + decimal(step) + "}") == expected);
    }
}

TEST_CASE("a range whose steps miss its end says where it stops") {
    const Plan plan = planned("grid:\n  b: 4\n  beta: {from: 1, to: 2, step: 0.4}");
    CHECK(column(plan, "beta") == Doubles{1, 1.4, 1.8});
    check_message(plan.warnings.at(0), "sweep.yaml:3:9", "stops at 1.8");
}

TEST_CASE("a log range hits whole decades exactly") {
    for (const std::string mantissa : {"1", "4", "2.5"}) {
        const std::string low = mantissa + "e-30";
        const std::string high = mantissa + "e30";
        const auto range = [](const std::string& from, const std::string& to) {
            std::string text = "{count: 181, spacing: log, from: ";
            return values_of("h", text.append(from).append(", to: ").append(to).append("}"));
        };
        Doubles values = range(low, high);
        for (int decade = 0; decade <= 60; ++decade) {
            CHECK(values.at(3 * decade) == typed(mantissa + ("e" + std::to_string(decade - 30))));
        }
        CHECK(values[1] / values[0] == doctest::Approx(std::cbrt(10)).epsilon(1e-14));
        std::reverse(values.begin(), values.end());
        CHECK(values == range(high, low));
    }
    CHECK(values_of("h", "{from: 8e-4, to: 1e-4, count: 4, spacing: log}") ==
          Doubles{8e-4, 4e-4, 2e-4, 1e-4});
}

TEST_CASE("infinity has its YAML spelling and its plain one") {
    const Plan plan = planned("grid: {b: 4, beta: 2, delta_c: [inf, .inf, Infinity], t_end: 0.5}");
    CHECK(column(plan, "delta_c") == Doubles{std::numeric_limits<double>::infinity()});
}

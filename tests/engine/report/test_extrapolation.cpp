#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "report/extrapolation.hpp"

namespace czsweep {
namespace {

constexpr std::array halved = {0.08, 0.04, 0.02, 0.01, 0.005};

template <class Law>
Extrapolation study(std::span<const double> steps, Law law) {
    std::vector<double> values;
    for (const double h : steps) {
        values.push_back(law(h));
    }
    return extrapolate(steps, values);
}

void check_refused(const Extrapolation& found, std::string_view reason) {
    CHECK(std::isnan(found.limit));
    CHECK(std::isnan(found.orders.back()));
    CHECK_MESSAGE(found.note.find(reason) != std::string::npos, found.note);
}

TEST_CASE("a power of h gives its own limit and order") {
    std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
    std::uniform_real_distribution<double> share(0, 1);
    for (int trial = 0; trial < 200; ++trial) {
        const double limit = 1 + share(random);
        const double order = 0.1 + 2 * share(random);
        const double ratio = 1.5 + 2 * share(random);
        const double sign = trial % 2 == 0 ? 1 : -1;
        const std::array steps = {1.0, 1 / ratio, std::pow(ratio, -2), std::pow(ratio, -3)};
        const auto found =
            study(steps, [&](double h) { return limit + sign * std::pow(h, order); });
        CHECK(found.note.empty());
        CHECK(found.limit == doctest::Approx(limit).epsilon(1e-10));
        CHECK(std::isnan(found.orders[0]));
        CHECK(found.orders[1] == doctest::Approx(order).epsilon(1e-8));
        CHECK(found.orders[3] == doctest::Approx(order).epsilon(1e-8));
    }
}

TEST_CASE("a sequence that bears out no limit gets none") {
    const auto linear = [](double h) { return 1 + h; };
    check_refused(study(std::array{0.2, 0.1}, linear), "too short");
    check_refused(study(std::array{0.3, 0.2, 0.1}, linear), "not geometric");
    check_refused(study(halved, [](double h) { return std::log(h); }), "does not converge");
    check_refused(study(halved, [](double h) { return std::pow(h, -0.1); }), "do not shrink");
    check_refused(extrapolate(std::array{4.0, 2.0, 1.0}, std::array{1.0, 2.0, 1.5}), "alternate");
    check_refused(extrapolate(std::array{8.0, 4.0, 2.0, 1.0}, std::array{0.0, 1.0, 3.0, 4.8}),
                  "not settled");
}

TEST_CASE("a doubtful limit carries a caution") {
    const auto drifting =
        extrapolate(std::array{8.0, 4.0, 2.0, 1.0}, std::array{0.0, 5.0, 9.0, 10.0});
    CHECK(drifting.limit == doctest::Approx(10 + 1.0 / 3));
    CHECK(drifting.note.find("not settled") != std::string::npos);

    const auto uneven = study(std::array{0.5, 0.4, 0.2, 0.1}, [](double h) { return 1 + h * h; });
    CHECK(uneven.limit == doctest::Approx(1));
    CHECK(uneven.orders[1] == doctest::Approx(2));
    CHECK(uneven.note.find("not geometric") != std::string::npos);
}

TEST_CASE("a value that does not depend on h is its own limit") {
    const auto found = study(halved, [](double) { return 0.238; });
    CHECK(found.limit == 0.238);
    CHECK(std::isnan(found.orders.back()));
}

}  // namespace
}  // namespace czsweep

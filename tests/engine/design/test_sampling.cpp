#include <doctest/doctest.h>

#include <cmath>
#include <set>

#include "design/distribution.hpp"
#include "design/sobol.hpp"

using namespace czsweep::design;

TEST_CASE("256 points put one in each stratum of each coordinate") {
    for (std::size_t coordinate = 0; coordinate < 24; ++coordinate) {
        std::set<int> strata;
        for (const double value : sobol_coordinate(coordinate, 256, 7)) {
            strata.insert(static_cast<int>(std::floor(256 * value)));
        }
        CHECK(strata.size() == 256);
        CHECK(*strata.begin() == 0);
        CHECK(*strata.rbegin() == 255);
    }
}

TEST_CASE("the first two coordinates put one point in each box, of any shape") {
    const std::vector<double> x = sobol_coordinate(0, 256, 3);
    const std::vector<double> y = sobol_coordinate(1, 256, 3);
    for (int columns = 1; columns <= 256; columns *= 2) {
        std::set<std::pair<int, int>> boxes;
        for (std::size_t i = 0; i < x.size(); ++i) {
            boxes.emplace(x[i] * columns, y[i] * 256 / columns);
        }
        CHECK(boxes.size() == 256);
    }
}

TEST_CASE("more points begin with the fewer") {
    std::vector<double> more = sobol_coordinate(2, 100, 0);
    more.resize(37);
    CHECK(more == sobol_coordinate(2, 37, 0));
}

TEST_CASE("over seeds, a point is uniform and its coordinates are independent") {
    constexpr int seeds = 400;
    double mean = 0;
    double covariance = 0;
    for (int seed = 0; seed < seeds; ++seed) {
        const double x = sobol_coordinate(0, 1, seed)[0];
        mean += x / seeds;
        covariance += (x - 0.5) * (sobol_coordinate(1, 1, seed)[0] - 0.5) / seeds;
    }
    CHECK(std::abs(mean - 0.5) < 3 / std::sqrt(12.0 * seeds));
    CHECK(std::abs(covariance) < 3 / (12 * std::sqrt(seeds)));
}

TEST_CASE("quantiles invert the distribution functions") {
    for (const double p : {1e-6, 0.01, 0.3, 0.5, 0.99}) {
        const auto check = [p](Distribution distribution, auto probability_below) {
            CHECK(std::abs(probability_below(distribution.quantile(p)) / p - 1) < 2e-5);
        };
        const auto normal = [](double z) { return std::erfc(-z / std::sqrt(2)) / 2; };
        check({Family::normal, {3, 2}}, [&](double x) { return normal((x - 3) / 2); });
        check({Family::uniform, {0, 8}}, [](double x) { return x / 8; });
        check({Family::lognormal, {1e-4, 0.3}},
              [&](double x) { return normal(std::log(x / 1e-4) / 0.3); });
        check({Family::weibull, {5e7, 8}},
              [](double x) { return -std::expm1(-std::pow(x / 5e7, 8)); });
    }
    CHECK(Distribution{Family::loguniform, {1e-3, 10}}.quantile(0.25) == 0.01);
}

TEST_CASE("rounding keeps a sample between its ends") {
    CHECK(Distribution{Family::uniform, {1.0 / 3, 2.0 / 3}}.quantile(1 - 1e-12) == 2.0 / 3);
}

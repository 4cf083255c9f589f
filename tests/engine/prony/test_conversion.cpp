#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <czsweep/solver.hpp>
#include <random>
#include <stdexcept>

using namespace czsweep;

namespace {

/// Checks s J~(s) s E~(s) = 1, from far below the series' rates to far above them.
void check_reciprocal(const std::vector<RelaxationTerm>& relaxation, long double long_term) {
    const std::vector<CreepTerm> creep = to_creep_terms(relaxation);
    CHECK(std::is_sorted(creep.begin(), creep.end(), [](const auto& one, const auto& other) {
        return one.theta < other.theta;
    }));
    for (int decade = -50; decade <= 30; ++decade) {
        const long double s = std::pow(10.0L, decade);
        long double modulus = long_term;
        for (const auto& [share, tau] : relaxation) {
            modulus += share * s * tau / (1 + s * tau);
        }
        long double compliance = 1;
        for (const auto& [strength, theta] : creep) {
            compliance += strength / (1 + s * theta);
        }
        REQUIRE(std::abs(modulus * compliance - 1) < 1e-13);
    }
}

}  // namespace

TEST_CASE("one relaxation term is a standard linear solid") {
    for (const double g : {1e-300, 1e-16, 0.3, 1 - 1e-15}) {
        const std::vector<CreepTerm> creep = to_creep_terms({{g, 7}});
        REQUIRE(creep.size() == 1);
        CHECK(std::abs(creep[0].theta * (1 - g) / 7 - 1) < 1e-15);
        CHECK(std::abs(creep[0].strength * (1 - g) / g - 1) < 1e-15);
    }
}

TEST_CASE("creep and relaxation are reciprocal for 200 terms over 40 decades") {
    std::mt19937_64 random(1);
    const auto uniform = [&] { return std::ldexp(static_cast<double>(random() >> 11U), -53); };
    for (int trial = 0; trial < 12; ++trial) {
        std::vector<RelaxationTerm> terms;
        long double long_term = 1;
        for (int i = 0; i < 200; ++i) {
            const double share = (i % 3 == 0 ? std::pow(10, -18 * uniform()) : uniform()) / 200;
            terms.push_back({share, std::pow(10, 40 * uniform() - 12)});
            long_term -= share;
        }
        check_reciprocal(terms, long_term);
    }
}

TEST_CASE("shares may sum to within rounding of 1, and times lie within rounding of each other") {
    std::vector<RelaxationTerm> halving;
    for (int i = 1; i <= 52; ++i) {
        halving.push_back({std::ldexp(1, -i), std::pow(3, i % 2 == 0 ? i : -i / 2)});
    }
    check_reciprocal(halving, std::ldexp(1, -52));
    check_reciprocal({{0.25, 1}, {0.25, std::nextafter(1, 2)}, {0.25, 1 + 1e-12}}, 0.25);
}

TEST_CASE("a tiny share keeps its digits") {
    // To first order in g, its strength is g / F(tau)^2, with F of the other terms.
    const std::vector<CreepTerm> creep = to_creep_terms({{0.5, 1}, {1e-16, 1.5}});
    REQUIRE(creep.size() == 2);
    CHECK(std::abs(creep[0].strength / 4e-16 - 1) < 1e-13);
}

TEST_CASE("terms of one time add up, and shares of 0 drop out") {
    CHECK(to_creep_terms({{0.25, 2}, {0, 5}, {0.125, 9}, {0.25, 2}}) ==
          to_creep_terms({{0.5, 2}, {0.125, 9}}));
    CHECK(to_creep_terms({{0, 1}}).empty());
}

TEST_CASE("terms that are not those of a solid are refused") {
    for (const std::vector<RelaxationTerm>& terms : std::vector<std::vector<RelaxationTerm>>{
             {{-0.1, 1}}, {{0.1, 0}}, {{0.5, 1}, {0.5, 2}}, {{NAN, 1}}, {{0.1, INFINITY}}}) {
        CHECK_THROWS_AS((void)to_creep_terms(terms), std::invalid_argument);
    }
}

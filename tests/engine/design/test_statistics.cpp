#include <doctest/doctest.h>

#include "design/sample_statistics.hpp"

using namespace czsweep::design;
using doctest::Approx;

namespace {

/// The middles of equal strata of the uniform distribution on (0, count).
std::vector<Observation> strata(int count) {
    std::vector<Observation> samples;
    for (int i = count; i-- > 0;) {
        samples.push_back({i + 0.5, i + 0.5});
    }
    return samples;
}

}  // namespace

TEST_CASE("the middles of strata give a uniform distribution's quantiles exactly") {
    const SampleQuantiles quantiles(strata(128));
    for (const double p : {0.01, 0.05, 0.5, 0.99}) {
        const Estimate estimate = quantiles.at(p);
        CHECK(estimate.value == Approx(128 * p).epsilon(1e-14));
        CHECK(estimate.low == estimate.value);
        CHECK(estimate.high == estimate.value);
    }
}

TEST_CASE("a quantile needs one sample beyond it") {
    CHECK(std::isnan(SampleQuantiles(strata(99)).at(0.99).value));
    CHECK(SampleQuantiles(strata(100)).at(0.99).value == Approx(99));
    CHECK(std::isnan(SampleQuantiles(strata(19)).at(0.05).high));
}

TEST_CASE("unknown samples bound a quantile wherever they lie") {
    std::vector<Observation> samples = strata(96);
    samples.resize(100);
    const SampleQuantiles quantiles(samples);
    CHECK(quantiles.at(0.5).value == Approx(48));
    CHECK(quantiles.at(0.5).low == Approx(46));
    CHECK(quantiles.at(0.5).high == Approx(50));
    CHECK(std::isnan(quantiles.at(0.01).value));
    CHECK(quantiles.at(0.01).low == -HUGE_VAL);
    CHECK(quantiles.at(0.01).high == Approx(1));
    CHECK(std::isnan(SampleQuantiles(std::vector<Observation>(100)).at(0.5).value));
}

TEST_CASE("samples that were stopped early leave the quantiles below them as they are") {
    std::vector<Observation> samples = strata(100);
    for (Observation& sample : samples) {
        sample = sample.least > 30 ? Observation{.least = 30} : sample;
    }
    const SampleQuantiles quantiles(samples);
    CHECK(quantiles.at(0.05).value == Approx(5));
    CHECK(std::isnan(quantiles.at(0.5).value));
    CHECK(quantiles.at(0.5).low == 30);
    CHECK(quantiles.at(0.5).high == HUGE_VAL);
    CHECK(probability_up_to(30, samples).value == 0.3);
    CHECK(probability_up_to(30, samples).high < 0.41);
    CHECK(probability_up_to(40, samples).high == 1);
}

TEST_CASE("with no failure, or with nothing else, the interval has a closed form") {
    const double all_alike = std::pow(0.025, 1.0 / 50);
    const Estimate none = probability_up_to(0, strata(50));
    CHECK(none.value == 0);
    CHECK(none.low == 0);
    CHECK(none.high == Approx(1 - all_alike));
    const Estimate all = probability_up_to(50, strata(50));
    CHECK(all.low == Approx(all_alike));
    CHECK(all.high == 1);
}

TEST_CASE("unknown samples count against both ends of a probability's interval") {
    std::vector<Observation> samples = strata(90);
    samples.resize(100);
    const Estimate estimate = probability_up_to(18, samples);
    CHECK(estimate.value == 0.2);
    CHECK(estimate.low == probability_up_to(18, strata(100)).low);
    CHECK(estimate.high == probability_up_to(28, strata(100)).high);
}

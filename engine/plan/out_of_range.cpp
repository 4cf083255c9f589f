#include "plan/out_of_range.hpp"

#include <fmt/format.h>

#include "plan/values.hpp"

namespace czsweep::planning {

void OutOfRangeRuns::add(const Run& run, const RangeFault& fault, const YamlNode& place) {
    Tally& tally = is_sampled(run) ? sampled_ : typed_;
    if (is_sampled(run) && fault.cause == beta_not_below_b) {
        advice_on_samples_ = advice_on_sampled_beta;
    }
    if (tally.runs++ > 0) {
        return;
    }
    tally.first_place = &place;
    tally.first_example =
        is_sampled(run)
            ? fmt::format("{}, but is {} in sample {}", fault.cause,
                          value_text(keys[fault.key], run[fault.key]), run[key_index("sample")])
            : fmt::format("b = {}, beta = {}", run[key_index("b")], run[key_index("beta")]);
}

void OutOfRangeRuns::warn(std::size_t all_runs, std::vector<std::string>& warnings) const {
    if (typed_.runs + sampled_.runs == all_runs && typed_.runs > 0) {
        typed_.first_place->fail(
            "no point is in range: beta must be below b (gamma below 1), but found " +
            typed_.first_example);
    }
    if (sampled_.runs == all_runs) {
        sampled_.first_place->fail(
            fmt::format("no sample is in range: {}{}", sampled_.first_example, advice_on_samples_));
    }
    if (typed_.runs > 0) {
        warnings.push_back(fmt::format(
            "{}: beta >= b in {} of {} runs (first at {}); these are out_of_range and not solved",
            typed_.first_place->where(), typed_.runs, all_runs, typed_.first_example));
    }
    if (sampled_.runs > 0) {
        warnings.push_back(fmt::format(
            "{}: {} of {} runs have a sample beyond its bounds (first: {}); these are out_of_range "
            "and not solved, and `czsweep stats` counts them as unsolved{}",
            sampled_.first_place->where(), sampled_.runs, all_runs, sampled_.first_example,
            advice_on_samples_));
    }
}

}  // namespace czsweep::planning

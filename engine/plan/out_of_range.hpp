/// The warning about a plan's runs that are out of range.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "schema/bounds.hpp"

namespace czsweep::planning {

class OutOfRangeRuns {
public:
    /// `place` is that of the key at fault.
    void add(const Run& run, const RangeFault& fault, const YamlNode& place);

    /// One line for the samples, and one for the other runs. Throws `InputError` if no run is left.
    void warn(std::size_t all_runs, std::vector<std::string>& warnings) const;

private:
    struct Tally {
        std::size_t runs = 0;
        const YamlNode* first_place = nullptr;
        std::string first_example;
    };

    Tally typed_;
    Tally sampled_;
    std::string_view advice_on_samples_;
};

}  // namespace czsweep::planning

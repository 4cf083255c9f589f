/// The warning about a `youngs_modulus` that is not the one in a series' file.
#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "prony/read.hpp"
#include "schema/run.hpp"

namespace czsweep::planning {

class StatedModuli {
public:
    /// `name` is the series' key under `creeps`, and must outlive this.
    void expect(double code, const YamlNode& name, const prony::Moduli& moduli);

    void add(const Run& run);

    /// One line for each series whose runs have another modulus. Samples may scatter about it.
    void warn(std::vector<std::string>& warnings) const;

private:
    struct Tally {
        std::size_t runs = 0;
        Run first{};
    };

    struct Series {
        double code;
        const YamlNode* name;
        prony::Moduli moduli;
        Tally typed{};    ///< Of the runs that differ from the file.
        Tally sampled{};  ///< Likewise.
        /// The range of the samples' moduli, as shares of the file's.
        double lowest = HUGE_VAL;
        double highest = 0;
    };

    std::vector<Series> series_;
};

}  // namespace czsweep::planning

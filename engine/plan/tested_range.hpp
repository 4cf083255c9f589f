/// The top-level key `tested`: the stresses that b and sigma0 were fitted to.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "plan/document.hpp"
#include "schema/run.hpp"

namespace czsweep::planning {

/// Without the key there is no place, and every load is within the range.
struct TestedRange {
    std::string place{};
    double lowest = 0;  ///< In Pa.
    double highest = std::numeric_limits<double>::infinity();
};

/// Reads `tested: {from: A, to: B}`. Throws `InputError`.
[[nodiscard]] TestedRange read_tested_range(const Entry& entry);

/// Counts the runs whose final load is outside the range, for one warning.
class UntestedLoads {
public:
    explicit UntestedLoads(const TestedRange& range) : range_(range) {}

    void add(const Run& run, const Definitions& definitions);

    /// Also warns if no run has a load at all.
    void warn(std::vector<std::string>& warnings) const;

private:
    struct Side {
        std::size_t runs = 0;
        double farthest = not_applicable;  ///< The load, in Pa.
    };

    TestedRange range_;
    std::size_t runs_with_load_ = 0;
    bool has_stress_rate_ = false;
    Side below_;
    Side above_;
};

}  // namespace czsweep::planning

/// How a result of the published scheme converges as its step h falls.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "report/table.hpp"
#include "store/results.hpp"

namespace czsweep {

/// A column of the summary or, with a time, of the histories.
struct Quantity {
    std::string name;
    std::optional<double> time;
};

/// The study of each family of runs that differ only in h, with a row for each step.
class ConvergenceStudy {
public:
    /// Throws `InputError` if there is no such quantity, or nothing to study.
    ConvergenceStudy(const Results& results, std::span<const RunNumber> runs,
                     const Quantity& quantity);

    /// The table refers to the study and to the results.
    [[nodiscard]] Table table(Format format) const;

    /// One line for each reason why runs have no limit, and for each caution.
    [[nodiscard]] std::vector<std::string> notes() const;

private:
    struct Step {
        double value;
        double extrapolated = not_applicable;
        double order = not_applicable;
        double converged = not_applicable;  ///< From the family's run with `h: auto`.
        double converged_error = not_applicable;
        std::string note{};
    };

    class Reader;

    void add_family(const Reader& reader, std::vector<RunNumber> members);

    const Summary* summary_;
    Column column_;
    std::vector<KeyIndex> labels_;
    std::vector<RunNumber> runs_;
    std::vector<Step> steps_;  ///< One for each of `runs_`.
};

}  // namespace czsweep

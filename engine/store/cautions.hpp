/// Cautions: what the message of an `ok` run says when its numbers mean little.
///
/// A solver's caution holds for every run that poses its problem. Those about a real plate follow
/// from each run's own results in SI, and are added here.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "store/summary.hpp"

namespace czsweep {

struct CautionKind {
    std::string_view opening;      ///< The first words of its text, which tell the kinds apart.
    char mark;                     ///< Its letter in tables for people.
    std::string_view explanation;  ///< Of the mark, below such a table.
    bool from_solver = true;
};

/// The last stands for any other text.
inline constexpr std::array caution_kinds = {
    CautionKind{
        "the zone is longer than the whole crack", 'a',
        "The zone is longer than the whole crack; the run's message gives the plate's least width.",
        false},
    CautionKind{"the life is under a millisecond", 'b',
                "The life is under a millisecond: the plate breaks while it is being loaded.",
                false},
    CautionKind{
        "the plate is within the tolerance of its uncracked life", 'c',
        "The life is the uncracked plate's to within the tolerance, and the zone is very long."},
    CautionKind{
        "too few steps before", 'd',
        "The step h is too coarse to trust the result; the run's message gives the remedy."},
    CautionKind{"the load found is never reached", 'e',
                "The load found is never reached: the plate breaks earlier, at rupture_load_Pa.",
                false},
    CautionKind{"", 'f', "The run's message holds a caution."},
};

struct Caution {
    std::size_t kind = 0;  ///< A position in `caution_kinds`.
    std::string_view text;
};

/// The cautions in the message of an `ok` run. They refer to the message.
[[nodiscard]] std::vector<Caution> cautions_in(std::string_view message);

/// A number that is greatest for the run which has this kind of caution worst. NaN for the kinds
/// whose runs have no such order.
[[nodiscard]] double severity(std::size_t kind, const Summary& summary, RunNumber run);

/// Makes the message hold the solver's caution, if it has one, and then those that the row calls
/// for. Any that were worked out for another row are dropped.
void update_cautions(RunResult& result);

/// Gives the runs of release 0.1.0, which stored the solvers' cautions only, the others too.
void add_missing_cautions(Summary& summary);

}  // namespace czsweep

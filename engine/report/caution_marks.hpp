/// Marks on the runs that carry a caution, in tables for people.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/table.hpp"
#include "store/summary.hpp"

namespace czsweep {

/// The letters of a run's cautions, such as "a,b". Empty for most runs.
[[nodiscard]] std::string caution_marks(const Summary& summary, RunNumber run);

/// The meaning of each mark that these runs have.
[[nodiscard]] std::vector<Footnote> caution_footnotes(const Summary& summary,
                                                      std::span<const RunNumber> runs);

/// For a table with one row for each of the runs: if any has a caution, adds a last column of
/// marks, with no heading, and their footnotes. The table then refers to the summary and the runs.
void mark_cautions(Table& table, const Summary& summary, std::span<const RunNumber> runs);

}  // namespace czsweep

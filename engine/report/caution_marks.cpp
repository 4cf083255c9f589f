#include "report/caution_marks.hpp"

#include <bitset>

#include "store/cautions.hpp"

namespace czsweep {
namespace {

using KindSet = std::bitset<caution_kinds.size()>;

KindSet kinds_of(const Summary& summary, RunNumber run) {
    KindSet kinds;
    if (summary.status(run) == Status::ok) {
        for (const Caution& caution : cautions_in(summary.message(run))) {
            kinds.set(caution.kind);
        }
    }
    return kinds;
}

}  // namespace

std::string caution_marks(const Summary& summary, RunNumber run) {
    const KindSet kinds = kinds_of(summary, run);
    std::string marks;
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
        if (kinds[kind]) {
            marks.append(marks.empty() ? "" : ",").push_back(caution_kinds[kind].mark);
        }
    }
    return marks;
}

std::vector<Footnote> caution_footnotes(const Summary& summary, std::span<const RunNumber> runs) {
    KindSet kinds;
    for (const RunNumber run : runs) {
        kinds |= kinds_of(summary, run);
    }
    std::vector<Footnote> footnotes;
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
        if (kinds[kind]) {
            footnotes.push_back({caution_kinds[kind].mark, caution_kinds[kind].explanation});
        }
    }
    return footnotes;
}

void mark_cautions(Table& table, const Summary& summary, std::span<const RunNumber> runs) {
    table.footnotes = caution_footnotes(summary, runs);
    if (!table.footnotes.empty()) {
        table.fields.push_back({.column = {}, .text = [&summary, runs](std::size_t row) {
                                    return in_parentheses(caution_marks(summary, runs[row]));
                                }});
    }
}

}  // namespace czsweep

#include "report/history.hpp"

#include <fmt/format.h>
#include "report/normalised.hpp"
#include "report/run_tables.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep {

Table history_table(const RunResult& result, std::string_view group) {
    const std::string where = fmt::format("--run {}", result.number);
    if (result.status() != Status::ok) {
        throw InputError(
            where, fmt::format("has no history, as its status is {}{}{}",
                               status_names[static_cast<int>(result.status())],
                               result.message.empty() ? "" : ": ", printable(result.message)));
    }
    const Histories needed = group == tips_group ? Histories::tips : Histories::full;
    if (result.histories() < needed) {
        throw InputError(where, fmt::format("was stored with `histories: {}`; run the sweep again "
                                            "with --set histories={}",
                                            histories_names[static_cast<int>(result.histories())],
                                            histories_names[static_cast<int>(needed)]));
    }
    Table table = series_table(result.series, group);
    if (is_physical(result.run())) {
        for (Field& field : table.fields) {
            field.unit = normalised_unit;
        }
    }
    return table;
}

}  // namespace czsweep

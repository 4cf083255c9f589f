#include "schema/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <vector>

#include "schema/columns.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

std::string json_string(std::string_view text) {
    return '"' + replaced(replaced(text, "\\", "\\\\"), "\"", "\\\"") + '"';
}

std::string column_json(const Column& column) {
    const auto key = find_key(column.name);
    const bool normalised = column.label.normalised != Dimension::none;
    return fmt::format(
        R"({}: {{"title": {}, "symbol": {}, "si_unit": {}, "normalised": {}, "nan_word": {}}})",
        json_string(column.name), json_string(column.label.title), json_string(column.label.symbol),
        json_string(si_unit(normalised ? column.label.normalised : column.dimension)), normalised,
        json_string(key ? keys[*key].nan_word : ""));
}

}  // namespace

std::string schema_json() {
    std::vector<std::string> rows;
    std::set<std::string_view> seen;
    const auto add = [&](const Column& column) {
        if (seen.insert(column.name).second) {
            rows.push_back(column_json(column));
        }
    };
    for (const Column& column : columns) {
        add(column);
    }
    for (const SeriesColumn& series : series_columns) {
        add(series.column);
    }
    std::vector<std::string> units;
    units.reserve(unit_choices.size());
    for (const UnitChoice& choice : unit_choices) {
        units.push_back(fmt::format(R"({{"si_unit": {}, "name": {}, "size": {}, "from": {}}})",
                                    json_string(si_unit(choice.dimension)),
                                    json_string(choice.unit.name), choice.unit.in_si, choice.from));
    }
    return fmt::format(R"({{
  "source": "Printed by `czsweep __schema` from the tables in engine/schema/. Edit those.",
  "columns": {{
    {}
  }},
  "units": [
    {}
  ]
}}
)",
                       fmt::join(rows, ",\n    "), fmt::join(units, ",\n    "));
}

}  // namespace czsweep

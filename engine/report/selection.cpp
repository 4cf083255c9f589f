#include "report/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <unordered_map>

#include "plan/arguments.hpp"
#include "report/normalised.hpp"
#include "report/run_tables.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// Derived values, such as gamma, may be a few roundings from the fraction that they stand for.
constexpr double rounding = 1e-14;

/// The order of numbers, with NaN last and equal to itself.
bool before(double x, double y) {
    return !std::isnan(x) && (std::isnan(y) || x < y);
}

/// A field's distinct values, rising, with a row that holds each.
using Distinct = std::vector<std::pair<double, std::size_t>>;

Distinct distinct_values(const Field& field, std::size_t rows) {
    Distinct values;
    values.reserve(rows);
    for (std::size_t row = 0; row < rows; ++row) {
        values.emplace_back(field.number(row), row);
    }
    std::ranges::sort(values, before, &Distinct::value_type::first);
    const auto same = [](const auto& x, const auto& y) { return !before(x.first, y.first); };
    values.erase(std::unique(values.begin(), values.end(), same), values.end());
    return values;
}

std::string describe_values(Table table) {
    constexpr std::size_t most_shown = 24;
    choose_readable_units(table);
    const Field& field = table.fields.front();
    std::vector<std::string> texts;
    for (const auto& [value, row] : distinct_values(field, table.rows)) {
        if (std::string text = cell_with_unit(field, row, Format::text); !text.empty()) {
            texts.push_back(std::move(text));
        }
    }
    if (texts.empty()) {
        return fmt::format("{} applies to none of them", field.column.name);
    }
    if (texts.size() > most_shown) {
        return fmt::format("{} has {} values from {} to {}", field.column.name, texts.size(),
                           texts.front(), texts.back());
    }
    const std::vector<std::string_view> words(texts.begin(), texts.end());
    return fmt::format("{} is {}", field.column.name, listed(words, "or"));
}

/// One column of the runs, which must be one of numbers or choices.
Table column_of(const Summary& summary, std::span<const RunNumber> runs, std::string_view name,
                const std::string& where) {
    Table table{{summary_field(summary, runs, name, where)}, runs.size()};
    if (table.fields.front().text) {
        throw InputError(where, "cannot use " + in_quotes(name) + ", which holds text");
    }
    return table;
}

struct Condition {
    std::string_view column;
    std::string_view relation;
    std::string_view values;
};

std::string place_of(const std::string& condition) {
    return "--where " + printable(condition);
}

Condition split_condition(std::string_view text, const std::string& where) {
    const std::size_t start = text.find_first_of("=!<>");
    for (const std::string_view relation : {"==", "!=", "<=", ">=", "=", "<", ">"}) {
        if (start != 0 && start != text.npos && text.substr(start).starts_with(relation)) {
            return {trimmed(text.substr(0, start)), relation == "==" ? "=" : relation,
                    trimmed(text.substr(start + relation.size()))};
        }
    }
    throw InputError(where, "expected COLUMN=VALUE, as in beta=2/3, beta=1,2 or 'beta>=1'");
}

/// A range with neither step nor count, which stands for all that lies between its ends.
bool is_interval(std::string_view text) {
    return text.starts_with('{') && text.ends_with('}') && text.find("step") == text.npos &&
           text.find("count") == text.npos;
}

/// The stored values that a typed one stands for: itself or, failing that, those that a table
/// prints as it, so that 0.666667 finds 2/3.
std::vector<double> meanings(double typed, const Distinct& stored) {
    if (!std::isfinite(typed)) {
        return {typed};
    }
    std::vector<double> exact;
    std::vector<double> printed;
    const double reach = 1e-5 * std::abs(typed);
    auto near =
        std::ranges::lower_bound(stored, typed - reach, before, &Distinct::value_type::first);
    for (; near != stored.end() && near->first <= typed + reach; ++near) {
        if (std::abs(near->first - typed) <= rounding * std::abs(typed)) {
            exact.push_back(near->first);
        } else if (std::strtod(fmt::format("{:.6g}", near->first).c_str(), nullptr) == typed) {
            printed.push_back(near->first);
        }
    }
    return !exact.empty() ? exact : !printed.empty() ? printed : std::vector{typed};
}

std::map<std::string, double, std::less<>> codes_by_name(const Field& field) {
    std::map<std::string, double, std::less<>> codes;
    for (const Definition& definition : field.names->all()) {
        if (columns[definition.form().key].name == field.column.name) {
            codes.emplace(field.names->label(definition.code()), definition.code());
        }
    }
    return codes;
}

/// For a column of names: one name, whatever characters it has, or else a list of names.
std::function<bool(double)> test_for_names(const Condition& condition, const Table& table,
                                           const std::string& where) {
    if (condition.relation != "=" && condition.relation != "!=") {
        throw InputError(where, "names can be compared by = and != only");
    }
    const Field& field = table.fields.front();
    auto codes = codes_by_name(field);
    codes.emplace("none", not_applicable);
    std::vector<double> wanted;
    for (const std::string& name : codes.contains(condition.values)
                                       ? std::vector{std::string(condition.values)}
                                       : parse_names(condition.values, where)) {
        if (!codes.contains(name)) {
            throw InputError(where, fmt::format("unknown name {}; among the runs, {}",
                                                in_quotes(name), describe_values(table)));
        }
        wanted.push_back(codes.at(name));
    }
    std::ranges::sort(wanted, before);
    return [wanted, keep = condition.relation == "="](double code) {
        return std::ranges::binary_search(wanted, code, before) == keep;
    };
}

/// What to sort by: the field's numbers or, for names, their places in the alphabet.
std::function<double(std::size_t)> sort_key(const Field& field) {
    if (field.names == nullptr) {
        return field.number;
    }
    std::unordered_map<double, double> places;
    for (const auto& [name, code] : codes_by_name(field)) {
        places.emplace(code, static_cast<double>(places.size()));
    }
    return [places, code = field.number](std::size_t row) {
        const auto place = places.find(code(row));
        return place == places.end() ? not_applicable : place->second;
    };
}

std::function<bool(double)> test_for(const Condition& condition, const Table& table,
                                     const std::string& where) {
    const Field& field = table.fields.front();
    if (field.names != nullptr) {
        return test_for_names(condition, table, where);
    }
    const auto index = find_key(field.column.name);
    const Key key = index ? keys[*index]
                          : Key{.name = field.column.name,
                                .dimension = field.column.dimension,
                                .choices = field.column.choices};
    const std::string_view relation = condition.relation;
    const bool interval = is_interval(condition.values);
    // A sweep file refuses 1,2 as a likely decimal comma. Here it is a list, which can only pick
    // among runs that exist.
    std::string text = replaced(condition.values, ",", ", ");
    if (interval) {
        text.insert(text.size() - 1, ", count: 2");
    }
    const std::vector<double> typed = parse_values(key, text, where);
    const bool ordering = relation != "=" && relation != "!=";
    if (ordering && (typed.size() != 1 || !key.choices.empty() || std::isnan(typed.front()))) {
        throw InputError(where, fmt::format("{} needs one number", relation));
    }

    const Distinct stored = distinct_values(field, table.rows);
    std::vector<double> wanted;
    for (const double value : typed) {
        const std::vector<double> found = meanings(value, stored);
        wanted.insert(wanted.end(), found.begin(), found.end());
    }
    std::ranges::sort(wanted, before);
    return [=](double value) {
        const bool equal = interval ? value >= wanted.front() && value <= wanted.back()
                                    : std::ranges::binary_search(wanted, value, before);
        if (equal) {
            return relation != "!=" && relation.ends_with('=');
        }
        return relation == "!=" || (relation.starts_with('<') && value < wanted.front()) ||
               (relation.starts_with('>') && value > wanted.back());
    };
}

}  // namespace

std::vector<RunNumber> runs_where(const Summary& summary, std::span<const std::string> conditions) {
    std::vector<RunNumber> runs = all_runs(summary);
    for (const std::string& text : conditions) {
        const Condition condition = split_condition(text, place_of(text));
        const std::string notice = normalised_notice(summary, condition.column);
        const std::string where = place_of(text) + (notice.empty() ? "" : " (" + notice + ")");
        const Table table = column_of(summary, runs, condition.column, where);
        const auto passes = test_for(condition, table, where);
        std::vector<RunNumber> kept;
        for (std::size_t row = 0; row < runs.size(); ++row) {
            if (passes(table.fields.front().number(row))) {
                kept.push_back(runs[row]);
            }
        }
        if (kept.empty()) {
            const bool narrowed = runs.size() < summary.size();
            throw InputError(where,
                             fmt::format("matches no run; among {}, {}",
                                         narrowed ? "those that the conditions before it keep"
                                                  : "the file's runs",
                                         describe_values(table)));
        }
        runs = std::move(kept);
    }
    return runs;
}

std::vector<std::string> notices_on(const Summary& summary,
                                    std::span<const std::string> conditions) {
    std::vector<std::string> lines;
    for (const std::string& text : conditions) {
        const std::string where = place_of(text);
        const std::string notice = normalised_notice(summary, split_condition(text, where).column);
        if (!notice.empty()) {
            lines.push_back(fmt::format("{}: {}", where, notice));
        }
    }
    return lines;
}

void sort_runs(const Summary& summary, std::vector<RunNumber>& runs, std::string_view order) {
    const std::vector<RunNumber> every = all_runs(summary);
    std::vector<std::string_view> names = split_names(order);
    std::ranges::reverse(names);  // Each sort is stable, so the last one has the first say.
    for (const std::string_view name : names) {
        const bool falling = name.starts_with('-');
        const Table table = column_of(summary, every, name.substr(falling ? 1 : 0), "--sort");
        const auto value = sort_key(table.fields.front());
        const double sign = falling ? -1 : 1;
        std::stable_sort(runs.begin(), runs.end(), [&](RunNumber x, RunNumber y) {
            return before(sign * value(x), sign * value(y));
        });
    }
}

}  // namespace czsweep

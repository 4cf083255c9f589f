#include "report/pivot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "report/caution_marks.hpp"
#include "report/families.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

constexpr std::size_t most_values = 1000;

/// For each row of the pivoted table, the row of the plain one that fills it, if any does.
using Sources = std::vector<std::optional<std::size_t>>;

Field rearranged(const Field& plain, const std::shared_ptr<const Sources>& sources) {
    const auto through = [&sources](auto& cell, auto missing) {
        if (cell) {
            cell = [cell, sources, missing](std::size_t row) {
                const auto source = (*sources)[row];
                return source ? cell(*source) : missing;
            };
        }
    };
    Field field = plain;
    through(field.number, not_applicable);
    through(field.error, not_applicable);
    through(field.text, std::string());
    through(field.marks, std::string());
    return field;
}

KeyIndex pivot_key(std::string_view name) {
    if (const auto key = find_key(name)) {
        return *key;
    }
    std::vector<std::string_view> names(keys.size());
    std::ranges::transform(keys, names.begin(), &Key::name);
    throw InputError("--pivot", "expected a key, such as material, not " + in_quotes(name) +
                                    suggestion(name, names));
}

/// The values found, or else the paper's results, or the zone's length if no crack has started.
std::string default_selection(const Summary& summary, std::span<const RunNumber> runs) {
    const auto has = [&summary](ColumnIndex column) {
        return [&summary, column](RunNumber run) { return !std::isnan(summary.at(run, column)); };
    };
    const std::optional<KeyIndex> sought = sought_key(summary.run(runs.front()));
    if (sought && std::ranges::all_of(runs, [&](RunNumber run) {
            return sought_key(summary.run(run)) == sought;
        })) {
        return std::string(keys[*sought].name);
    }
    if (std::ranges::none_of(runs, has(column_index("delay_time")))) {
        return "cz_length_max";
    }
    const bool physical = std::ranges::all_of(runs, has(column_index("sigma0")));
    std::string selection = physical ? "delay_time_s,rupture_time_s,cz_length_at_delay_m"
                                     : "delay_time,rupture_time,cz_length_at_delay";
    if (!std::ranges::all_of(runs,
                             [&](RunNumber run) { return has_sudden_load(summary.run(run)); })) {
        selection += physical ? ",rupture_load_Pa" : ",rupture_load";
    }
    return selection;
}

bool is_word(const Field& key, std::size_t row) {
    return holds_words(key) && !std::isnan(key.number(row));
}

/// "elastic", "beta=2" or "load=50 MPa".
std::string value_label(const Field& key, std::size_t row, Format format) {
    std::string text = cell_with_unit(key, row, format);
    if (is_word(key, row)) {
        return text;
    }
    return fmt::format("{}={}", key.column.name, text.empty() ? "none" : text);
}

/// Where each run of the plain table goes.
class Layout {
public:
    Layout(const Summary& summary, std::span<const RunNumber> runs, const Families& families)
        : families_(&families), plain_row_(summary.size()), family_(summary.size()) {
        for (std::size_t row = 0; row < runs.size(); ++row) {
            plain_row_[runs[row]] = row;
        }
        for (std::size_t i = 0; i < families.members.size(); ++i) {
            for (const RunNumber run : families.members[i]) {
                family_[run] = i;
            }
        }
    }

    [[nodiscard]] std::size_t plain_row(RunNumber run) const { return plain_row_[run]; }

    /// The cells of the column for the runs that share one value of the key.
    [[nodiscard]] std::shared_ptr<Sources> spread(std::span<const RunNumber> runs) const {
        auto sources = std::make_shared<Sources>(families_->members.size());
        for (const RunNumber run : runs) {
            auto& source = (*sources)[family_[run]];
            if (source) {
                throw InputError("--pivot", fmt::format("run {} falls in the same cell as another; "
                                                        "choose between them with --where",
                                                        run));
            }
            source = plain_row_[run];
        }
        return sources;
    }

    /// The cells of a key that has one value in each family, where it applies. Otherwise null.
    [[nodiscard]] std::shared_ptr<Sources> label(const Field& field) const {
        auto sources = std::make_shared<Sources>();
        for (const std::vector<RunNumber>& members : families_->members) {
            std::size_t chosen = plain_row_[members.front()];
            for (const RunNumber run : members) {
                const double value = field.number(plain_row_[run]);
                if (std::isnan(field.number(chosen))) {
                    chosen = plain_row_[run];
                } else if (!std::isnan(value) && value != field.number(chosen)) {
                    return nullptr;
                }
            }
            sources->emplace_back(chosen);
        }
        return sources;
    }

private:
    const Families* families_;
    std::vector<std::size_t> plain_row_;
    std::vector<std::size_t> family_;
};

}  // namespace

Table pivot_table(const Summary& summary, std::span<const RunNumber> runs,
                  std::string_view selection, std::string_view key_name, Format format) {
    const KeyIndex key = pivot_key(key_name);
    const Families families = families_along(summary, runs, key);
    const auto values = group_by(summary, runs, std::array{key});
    if (values.size() > most_values) {
        throw InputError("--pivot", fmt::format("{} has {} values, and the limit is {} columns",
                                                keys[key].name, values.size(), most_values));
    }

    Table plain = summary_table(
        summary, runs,
        selection.empty() ? default_selection(summary, runs) : std::string(selection));
    std::ptrdiff_t added = 0;
    for (const KeyIndex label : families.labels) {
        if (find_field(plain, columns[label].name) == plain.fields.end()) {
            plain.fields.insert(plain.fields.begin() + added++,
                                summary_field(summary, runs, columns[label].name, "--pivot"));
        }
    }
    plain.fields.push_back(summary_field(summary, runs, keys[key].name, "--pivot"));
    choose_readable_units(plain);  // Before spreading, so that a result has one unit throughout.

    const Layout layout(summary, runs, families);
    Table table{{}, families.members.size()};
    std::vector<Field> spread;
    for (Field& field : plain.fields) {
        if (field.column.name == columns[key].name) {
            continue;
        }
        const std::optional<KeyIndex> own_key = find_key(field.column.name);
        const bool is_input =
            own_key && std::ranges::none_of(runs, [&](RunNumber run) {
                return can_be_sought(*own_key) && sought_key(summary.run(run)) == own_key;
            });
        if (const auto sources = is_input ? layout.label(field) : nullptr) {
            table.fields.push_back(rearranged(field, sources));
            continue;
        }
        field.marks = [&summary, runs](std::size_t row) {
            return caution_marks(summary, runs[row]);
        };
        for (const std::vector<RunNumber>& members : values) {
            spread.push_back(rearranged(field, layout.spread(members)));
            const std::size_t row = layout.plain_row(members.front());
            spread.back().case_label = value_label(plain.fields.back(), row, format);
            spread.back().case_is_word = is_word(plain.fields.back(), row);
        }
    }
    if (spread.empty()) {
        throw InputError("--columns", "names no result for --pivot to spread; add rupture_time");
    }
    table.fields.insert(table.fields.end(), spread.begin(), spread.end());
    table.footnotes = caution_footnotes(summary, runs);
    if (std::ranges::any_of(runs,
                            [&](RunNumber run) { return summary.status(run) != Status::ok; })) {
        table.notes.push_back("Runs: " + describe(count_statuses(summary, runs)) + ".");
    }
    return table;
}

}  // namespace czsweep

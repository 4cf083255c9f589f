#include "report/statistics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "design/sample_statistics.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"
#include "schema/bounds.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

using design::Estimate;
using design::Observation;

/// The names of the columns of an estimate and of its bounds.
struct EstimateNames {
    std::string_view value;
    std::string_view low;
    std::string_view high;
};

struct QuantileColumn {
    double probability;
    EstimateNames names;
};

constexpr std::array<QuantileColumn, 5> quantile_columns = {{
    {0.01, {"q01", "q01_low", "q01_high"}},
    {0.05, {"q05", "q05_low", "q05_high"}},
    {0.50, {"q50", "q50_low", "q50_high"}},
    {0.95, {"q95", "q95_low", "q95_high"}},
    {0.99, {"q99", "q99_low", "q99_high"}},
}};

constexpr EstimateNames failure_names = {"failure_probability", "failure_probability_low",
                                         "failure_probability_high"};

constexpr int quantile_digits = 4;
constexpr int probability_digits = 3;
/// A quantile with fewer samples beyond it is called rough.
constexpr std::size_t enough_beyond = 10;

/// A run that stopped at `t_end` has not reached the times that it lacks.
Observation observe(const Summary& summary, RunNumber run, ColumnIndex quantity) {
    if (summary.status(run) != Status::ok) {
        return {};
    }
    if (const double value = summary.at(run, quantity); !std::isnan(value)) {
        return {value, value};
    }
    const std::string_view name = columns[quantity].name;
    const double t_end = summary.at(run, key_index("t_end"));
    const double end = name == "delay_time" || name == "rupture_time" ? t_end
                       : name == "delay_time_s" || name == "rupture_time_s"
                           ? t_end * summary.at(run, column_index("uncracked_life_s"))
                           : not_applicable;
    return std::isnan(end) ? Observation{} : Observation{.least = end};
}

std::vector<Observation> observe(const Summary& summary, const Population& population,
                                 ColumnIndex quantity) {
    std::vector<Observation> samples;
    samples.reserve(population.runs.size());
    for (const RunNumber run : population.runs) {
        samples.push_back(observe(summary, run, quantity));
    }
    return samples;
}

Field field_of(const Column& column, std::vector<double> values) {
    return {column, [values = std::move(values)](std::size_t row) { return values[row]; }};
}

/// `like` gives the dimension, the unit and the digits. No result is negative, so 0 bounds them
/// all.
Field part_of(std::span<const Estimate> estimates, double Estimate::*part, std::string_view name,
              const Field& like) {
    std::vector<double> values;
    for (const Estimate& estimate : estimates) {
        values.push_back(estimate.*part < 0 && std::isinf(estimate.*part) ? 0 : estimate.*part);
    }
    Field field = like;
    field.column.name = name;
    field.number = field_of({}, std::move(values)).number;
    return field;
}

/// The value that all of a population's runs have for the key, or else NaN.
double common_value(const Summary& summary, const Population& population, KeyIndex key) {
    const double first = summary.at(population.runs.front(), key);
    const auto has_it = [&](RunNumber run) { return summary.at(run, key) == first; };
    return std::ranges::all_of(population.runs, has_it) ? first : not_applicable;
}

/// The fields that tell the rows apart. For people, those that do not go into a note.
void add_labels(Table& table, const Summary& summary, std::span<const Population> populations,
                Format format) {
    std::vector<std::string> grids;
    std::vector<KeyIndex> given;
    for (const Population& population : populations) {
        grids.push_back(population.grid);
        std::ranges::copy_if(population.keys, std::back_inserter(given), [&given](KeyIndex key) {
            return std::ranges::find(given, key) == given.end();
        });
    }
    if (std::ranges::count(grids, grids.front()) != std::ssize(grids)) {
        table.fields.push_back(
            {.column = {"grid"}, .text = [grids](std::size_t row) { return grids[row]; }});
    }
    std::string note;
    for (const KeyIndex key : given) {
        std::vector<double> values;
        for (const Population& population : populations) {
            values.push_back(common_value(summary, population, key));
        }
        Field field = field_of(columns[key], values);
        field.names = keys[key].defined_under.empty() ? nullptr : &summary.definitions();
        const auto is_first = [&values](double value) { return same_value(value, values[0]); };
        if (!is_for_people(format) || holds_free_text(field) ||
            !std::ranges::all_of(values, is_first)) {
            table.fields.push_back(std::move(field));
            continue;
        }
        field.unit = readable_unit(field.column.dimension, values);
        if (const std::string text = cell_with_unit(field, 0, Format::text); !text.empty()) {
            note += fmt::format("{}{} = {}", note.empty() ? "" : ", ", field.column.name, text);
        }
    }
    if (!note.empty()) {
        table.notes.push_back("In every row: " + note + ".");
    }
}

/// The quantiles of each population, by column.
using Quantiles = std::array<std::vector<Estimate>, quantile_columns.size()>;

void add_failure_probability(Table& table, const Summary& summary,
                             std::span<const Population> populations, double life) {
    const ColumnIndex column = life_column(summary, populations);
    std::vector<Estimate> estimates;
    for (const Population& population : populations) {
        estimates.push_back(design::probability_up_to(life, observe(summary, population, column)));
    }
    const Field like{.column = {}, .digits = probability_digits};
    table.fields.push_back(part_of(estimates, &Estimate::value, failure_names.value, like));
    table.fields.push_back(part_of(estimates, &Estimate::low, failure_names.low, like));
    table.fields.push_back(part_of(estimates, &Estimate::high, failure_names.high, like));

    Field time = field_of({.dimension = columns[column].dimension}, {life});
    time.unit = readable_unit(time.column.dimension, {&life, 1});
    table.notes.push_back(
        fmt::format("Failure is rupture by the time {}. Its interval has {:g} % confidence.",
                    cell_with_unit(time, 0, Format::text), 100 * design::confidence));
}

void warn_of_few_samples(std::size_t fewest, std::vector<std::string>& warnings) {
    std::vector<std::string_view> missing;
    std::vector<std::string_view> rough;
    std::size_t needed = 0;
    for (const auto& [probability, names] : quantile_columns) {
        const std::size_t least = design::samples_needed(probability);
        if (fewest < enough_beyond * least) {
            (fewest < least ? missing : rough).push_back(names.value);
        }
        needed = std::max(needed, least);
    }
    if (!missing.empty()) {
        warnings.push_back(
            fmt::format("too few samples ({}) for {}, left empty; raise samples to {} or more",
                        fewest, listed(missing, "and"), needed));
    }
    if (!rough.empty()) {
        warnings.push_back(fmt::format(
            "{} {} rough, with fewer than {} of the {} samples beyond; raise samples to {} or more",
            listed(rough, "and"), rough.size() == 1 ? "is" : "are", enough_beyond, fewest,
            enough_beyond * needed));
    }
}

void warn_of_samples(const Summary& summary, std::span<const Population> populations,
                     ColumnIndex quantity, std::vector<std::string>& warnings) {
    std::vector<RunNumber> runs;
    for (const Population& population : populations) {
        runs.insert(runs.end(), population.runs.begin(), population.runs.end());
    }
    std::ranges::sort(runs);
    StatusCounts counts = count_statuses(summary, runs);
    counts[static_cast<std::size_t>(Status::ok)] = 0;
    std::string causes = describe(counts);
    std::array<std::size_t, 2> lacking{};  // Without and with a bound.
    for (const RunNumber run : runs) {
        const Observation sample = observe(summary, run, quantity);
        if (summary.status(run) == Status::ok && !sample.is_exact()) {
            ++lacking[std::isinf(sample.least) ? 0 : 1];
        }
    }
    for (std::size_t i = 0; i < lacking.size(); ++i) {
        if (lacking[i] > 0) {
            causes += fmt::format("{}{} {}", causes.empty() ? "" : ", ", lacking[i],
                                  i == 0 ? "ok without that result" : "stopped by t_end");
        }
    }
    if (!causes.empty()) {
        const bool has_high_beta = std::ranges::any_of(
            runs, [&summary](RunNumber run) { return summary.message(run) == beta_not_below_b; });
        warnings.push_back(fmt::format(
            "of {} samples, some are unsolved for {}: {}; the columns ending in _low and _high "
            "hold wherever these lie, and a quantile that they leave open is empty{}",
            runs.size(), columns[quantity].name, causes,
            has_high_beta ? advice_on_sampled_beta : ""));
    }
    for (const Cause& caution : caution_causes(summary, runs)) {
        warnings.push_back(describe(caution));
    }
}

/// The key that the first of any searches among them finds.
std::optional<KeyIndex> any_sought_key(const Summary& summary,
                                       std::span<const Population> populations) {
    for (const Population& population : populations) {
        if (const auto sought = sought_key(summary.run(population.runs.front()))) {
            return sought;
        }
    }
    return std::nullopt;
}

void refuse_life_of_searches(const Summary& summary, std::span<const Population> populations) {
    if (const auto sought = any_sought_key(summary, populations)) {
        throw InputError(
            "--life",
            fmt::format(
                "a run that finds {0} has the life that it was given, so it has no probability of "
                "failure. For the scatter of the values found, use --quantity {0} without --life. "
                "For a "
                "probability, run the sweep with a value for {0}, and choose that grid with --grid "
                "if "
                "the file has both",
                keys[*sought].name));
    }
}

/// Warns of a quantity that is not what its name suggests in these runs.
void warn_of_quantity(const Summary& summary, std::span<const Population> populations,
                      ColumnIndex quantity, std::vector<std::string>& warnings) {
    if (const auto sought = any_sought_key(summary, populations);
        sought && quantity == column_index("rupture_time_s")) {
        warnings.push_back(
            fmt::format("a run that finds {0} has the life that it was given; for the values "
                        "found, use --quantity {0}",
                        keys[*sought].name));
    }
    const auto is_tensile_test = [&summary](const Population& population) {
        return has_stress_rate(summary.run(population.runs.front()));
    };
    if (quantity == column_index("load") && std::ranges::any_of(populations, is_tensile_test)) {
        warnings.emplace_back(
            "under a stress_rate, load is the strength of an uncracked sample; for that of "
            "the cracked plate, use --quantity rupture_load_Pa");
    }
}

/// Says which rows are the older, if they are of several grids.
void warn_of_earlier_grids(std::span<const Population> populations,
                           std::vector<std::string>& warnings) {
    if (std::ranges::count(populations, populations.front().grid, &Population::grid) ==
        std::ssize(populations)) {
        return;
    }
    std::map<std::string_view, std::vector<std::string_view>> earlier;  // By the latest.
    for (const Population& population : populations) {
        if (!population.latest_grid.empty()) {
            std::vector<std::string_view>& grids = earlier[population.latest_grid];
            if (std::ranges::find(grids, population.grid) == grids.end()) {
                grids.push_back(population.grid);
            }
        }
    }
    for (const auto& [latest, grids] : earlier) {
        warnings.push_back(fmt::format(
            "the rows of {} are from {}; the latest is {}, and --grid {} takes it alone",
            listed(grids, "and"),
            grids.size() == 1 ? "an earlier sweep" : "earlier sweeps, numbered from the oldest",
            in_quotes(latest), shell_quoted(latest)));
    }
}

}  // namespace

ColumnIndex life_column(const Summary& summary, std::span<const Population> populations) {
    const auto physical = std::ranges::count_if(populations, [&](const Population& population) {
        return is_physical(summary.run(population.runs.front()));
    });
    if (physical != 0 && physical != std::ssize(populations)) {
        throw InputError("stats",
                         "the file has samples in both physical and normalised units, whose lives "
                         "do not compare; choose one kind with --grid or --where");
    }
    return physical != 0 ? column_index("rupture_time_s") : column_index("rupture_time");
}

StatisticsReport statistics_of(const Summary& summary, std::span<const Population> populations,
                               ColumnIndex quantity, std::optional<double> life, Format format) {
    if (life) {
        refuse_life_of_searches(summary, populations);
    }
    std::vector<double> sizes;
    std::vector<double> unsolved;
    std::vector<double> values;  // To choose one unit for all quantiles.
    Quantiles quantiles;
    for (const Population& population : populations) {
        const std::vector<Observation> samples = observe(summary, population, quantity);
        sizes.push_back(static_cast<double>(samples.size()));
        unsolved.push_back(sizes.back() - static_cast<double>(std::ranges::count_if(
                                              samples, &Observation::is_exact)));
        std::ranges::transform(samples, std::back_inserter(values), &Observation::least);
        const design::SampleQuantiles sorted(samples);
        for (std::size_t i = 0; i < quantiles.size(); ++i) {
            quantiles[i].push_back(sorted.at(quantile_columns[i].probability));
        }
    }

    StatisticsReport report{{{}, populations.size()}, {}};
    Table& table = report.table;
    table.notes.push_back(fmt::format("The quantiles are those of {}.", columns[quantity].name));
    add_labels(table, summary, populations, format);
    table.fields.push_back(field_of({.name = "samples", .whole = true}, sizes));
    table.fields.push_back(field_of({.name = "unsolved", .whole = true}, unsolved));
    const Dimension dimension = columns[quantity].dimension;
    const Field like{.column = {.dimension = dimension},
                     .digits = quantile_digits,
                     .unit = readable_unit(dimension, values)};
    for (std::size_t i = 0; i < quantiles.size(); ++i) {
        table.fields.push_back(
            part_of(quantiles[i], &Estimate::value, quantile_columns[i].names.value, like));
    }
    if (life) {
        add_failure_probability(table, summary, populations, *life);
    }
    for (std::size_t i = 0; i < quantiles.size() && std::ranges::max(unsolved) > 0; ++i) {
        const EstimateNames& names = quantile_columns[i].names;
        table.fields.push_back(part_of(quantiles[i], &Estimate::low, names.low, like));
        table.fields.push_back(part_of(quantiles[i], &Estimate::high, names.high, like));
    }
    warn_of_samples(summary, populations, quantity, report.warnings);
    warn_of_quantity(summary, populations, quantity, report.warnings);
    warn_of_earlier_grids(populations, report.warnings);
    warn_of_few_samples(static_cast<std::size_t>(std::ranges::min(sizes)), report.warnings);
    return report;
}

}  // namespace czsweep

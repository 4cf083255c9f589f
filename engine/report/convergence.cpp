#include "report/convergence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/caution_marks.hpp"
#include "report/extrapolation.hpp"
#include "report/families.hpp"
#include "report/normalised.hpp"
#include "report/outcomes.hpp"
#include "report/run_tables.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

constexpr KeyIndex h = key_index("h");

std::optional<std::size_t> find_history_column(std::string_view name) {
    for (std::size_t i = 0; i < series_columns.size(); ++i) {
        if (series_columns[i].group == tips_group && series_columns[i].column.name == name) {
            return i;
        }
    }
    return std::nullopt;
}

/// Linear between rows, the value before a jump at one, and NaN outside the history.
double interpolate(std::span<const double> times, std::span<const double> values, double time) {
    const double slack = 1e-12 * time;
    const auto next = std::ranges::lower_bound(times, time - slack);
    if (next == times.end()) {
        return not_applicable;
    }
    const auto i = static_cast<std::size_t>(next - times.begin());
    if (times[i] <= time + slack || i == 0) {
        return values[i];
    }
    return std::lerp(values[i - 1], values[i], (time - times[i - 1]) / (times[i] - times[i - 1]));
}

[[noreturn]] void refuse_quantity(std::string_view name) {
    std::vector<std::string_view> names;
    names.reserve(result_columns.size() + series_columns.size());
    for (const ResultColumn& result : result_columns) {
        names.push_back(result.column.name);
    }
    for (const SeriesColumn& series : series_columns) {
        if (series.group == tips_group) {
            names.push_back(series.column.name);
        }
    }
    throw InputError("--quantity", "expected a result or a history column, not " + in_quotes(name) +
                                       suggestion(name, names));
}

}  // namespace

/// Gives the quantity for any run.
class ConvergenceStudy::Reader {
public:
    Reader(const Results& results, const Quantity& quantity)
        : results_(&results), time_(quantity.time) {
        const auto series = find_history_column(quantity.name);
        const auto* const result = std::ranges::find(
            result_columns, quantity.name, [](const ResultColumn& row) { return row.column.name; });
        if (!series && result == result_columns.end()) {
            refuse_quantity(quantity.name);
        }
        if (series.has_value() != time_.has_value()) {
            throw InputError("--at", series
                                         ? "is needed, as " + quantity.name + " changes with time"
                                         : "does not apply to " + quantity.name +
                                               ", which has one value for each run");
        }
        index_ = series.value_or(first_result_column +
                                 static_cast<std::size_t>(result - result_columns.begin()));
    }

    [[nodiscard]] const Column& column() const {
        return time_ ? series_columns[index_].column : columns[index_];
    }

    [[nodiscard]] double value(RunNumber run) const {
        if (!time_) {
            return results_->summary().at(run, index_);
        }
        const Series series = results_->result(run).series;
        return interpolate(series.front(), series[index_], *time_);
    }

    /// The relative error of a converged run's value. A history has no estimate of its own.
    [[nodiscard]] double error(RunNumber run) const {
        const std::array runs{run};
        const Summary& summary = results_->summary();
        if (time_) {
            return summary.at(run, key_index("tolerance"));
        }
        const Field field = summary_field(summary, runs, column().name, "--quantity");
        return field.error ? field.error(0) : not_applicable;
    }

    [[nodiscard]] std::string why_missing(RunNumber run) const {
        const Summary& summary = results_->summary();
        if (const Status status = summary.status(run); status != Status::ok) {
            return fmt::format("run {} is {}", run, status_names[static_cast<int>(status)]);
        }
        if (time_ && summary.histories(run) == Histories::none) {
            return fmt::format("run {} has no history; run it with histories: tips", run);
        }
        return fmt::format("run {} has no {}{}", run, column().name,
                           time_ ? fmt::format(" at t = {:.6g}", *time_) : "");
    }

private:
    const Results* results_;
    std::optional<double> time_;
    std::size_t index_ = 0;
};

ConvergenceStudy::ConvergenceStudy(const Results& results, std::span<const RunNumber> runs,
                                   const Quantity& quantity)
    : summary_(&results.summary()) {
    const Reader reader(results, quantity);
    column_ = reader.column();
    labels_ = families_along(*summary_, runs, h).labels;
    std::erase(labels_, key_index("tolerance"));
    for (std::vector<RunNumber>& members : group_by(*summary_, runs, labels_)) {
        if (summary_->status(members.front()) != Status::out_of_range) {
            add_family(reader, std::move(members));
        }
    }
    if (runs_.empty()) {
        throw InputError("convergence",
                         "no run in range has a step; sweep over one, as in h: [4e-4, 2e-4, 1e-4]");
    }
    if (std::ranges::none_of(steps_, [](const Step& step) { return std::isfinite(step.value); })) {
        throw InputError("convergence",
                         "no run has a value to study: " + reader.why_missing(runs_.front()) +
                             "; see --quantity and --at");
    }
}

void ConvergenceStudy::add_family(const Reader& reader, std::vector<RunNumber> members) {
    const Summary& summary = *summary_;
    // Falling steps, and then the converged runs with falling tolerances.
    const auto rank = [&summary](RunNumber run) {
        const bool converged = std::isnan(summary.at(run, h));
        return std::pair(converged, -summary.at(run, converged ? key_index("tolerance") : h));
    };
    std::ranges::sort(members, {}, rank);

    const std::size_t first = runs_.size();
    double converged = not_applicable;
    double converged_error = not_applicable;
    std::vector<double> sizes;
    std::vector<double> values;
    std::string missing;
    for (const RunNumber run : members) {
        const double value = reader.value(run);
        if (std::isnan(summary.at(run, h))) {
            if (!std::isnan(value)) {
                converged = value;
                converged_error = reader.error(run);
            }
            continue;
        }
        runs_.push_back(run);
        steps_.push_back({value});
        if (std::isfinite(value)) {
            sizes.push_back(summary.at(run, h));
            values.push_back(value);
        } else {
            missing = reader.why_missing(run);
        }
    }
    if (runs_.size() == first) {
        return;
    }

    Extrapolation found = extrapolate(sizes, values);
    const double gamma = summary.at(members.front(), key_index("gamma"));
    if (column_.name == "tip_stress" && gamma >= 0.5) {
        found = {.orders = std::vector(sizes.size(), not_applicable),
                 .note = fmt::format("does not converge, since for gamma {} 1/2 the tip stress is "
                                     "infinite, and the scheme's grows as {}",
                                     gamma > 0.5 ? ">" : "=",
                                     gamma > 0.5 ? "a power of 1/h" : "ln(1/h)")};
        converged = not_applicable;
    }
    if (!missing.empty()) {
        found.note += (found.note.empty() ? "" : "; ") + missing;
    }
    auto order = found.orders.begin();
    for (Step& step : std::span(steps_).subspan(first)) {
        step = {step.value, found.limit,     std::isfinite(step.value) ? *order++ : not_applicable,
                converged,  converged_error, found.note};
    }
}

std::vector<std::string> ConvergenceStudy::notes() const {
    std::map<std::string_view, std::vector<RunNumber>> runs_with;
    for (std::size_t i = 0; i < runs_.size(); ++i) {
        if (!steps_[i].note.empty()) {
            runs_with[steps_[i].note].push_back(runs_[i]);
        }
    }
    std::vector<std::string> lines;
    for (auto& [note, runs] : runs_with) {
        std::ranges::sort(runs);
        lines.push_back(
            fmt::format("Run{} {}: {}.", runs.size() == 1 ? "" : "s", ranges_of(runs), note));
    }
    return lines;
}

Table ConvergenceStudy::table(Format format) const {
    std::string selection = "run,b,beta,material";
    for (const KeyIndex key : labels_) {
        if (key > key_index("material")) {
            selection += fmt::format(",{}", keys[key].name);
        }
    }
    Table table = summary_table(*summary_, runs_, selection + ",h");
    // A history's columns are all normalised.
    const bool normalised = is_normalised_result(column_.name) || !find_column(column_.name);
    DisplayUnit unit;
    if (column_.physical) {
        unit = {si_unit(column_.dimension), 1};
    } else if (normalised && has_physical_runs(*summary_)) {
        unit = normalised_unit;
    }
    const auto add = [&](std::string_view name, double Step::*member) {
        Column column = member == &Step::order ? Column{} : column_;
        column.name = name;
        table.fields.push_back(
            {.column = column,
             .number = [this, member](std::size_t i) { return steps_[i].*member; },
             .unit = member == &Step::order ? DisplayUnit{} : unit});
    };
    add("value", &Step::value);
    add("extrapolated", &Step::extrapolated);
    add("order", &Step::order);
    // Four decimals, whatever its size.
    table.fields.back().error = [this](std::size_t i) { return 5e-5 / std::abs(steps_[i].order); };
    if (std::ranges::any_of(steps_, [](const Step& step) { return !std::isnan(step.converged); })) {
        add("auto", &Step::converged);
        table.fields.back().error = [this](std::size_t i) { return steps_[i].converged_error; };
    }
    if (is_for_people(format)) {
        table.notes = notes();
        mark_cautions(table, *summary_, runs_);
    } else {
        table.fields.push_back(
            {.column = {"note"}, .text = [this](std::size_t i) { return steps_[i].note; }});
    }
    return table;
}

}  // namespace czsweep

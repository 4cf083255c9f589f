/// The tables of result columns. The journal, the HDF5 file, help and reports follow from the rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "czsweep/solver.hpp"
#include "schema/keys.hpp"
#include "schema/run.hpp"

namespace czsweep {

enum class Status : std::int8_t { ok, out_of_range, failed, timed_out, pending };

inline constexpr std::array<std::string_view, 5> status_names = {"ok", "out_of_range", "failed",
                                                                 "timed_out", "pending"};

[[nodiscard]] constexpr bool is_failure(Status status) {
    return status == Status::failed || status == Status::timed_out;
}

/// How a column is labelled and shown. Every value is a double: a number, the index of a choice,
/// the code of a `Definition`, or NaN where the column does not apply.
struct Column {
    std::string_view name{};
    std::string_view long_name{};
    Label label{};
    Dimension dimension = Dimension::none;
    std::span<const std::string_view> choices{};
    std::string_view nan_word{};   ///< Shown in place of NaN, where NaN has a meaning.
    bool whole = false;            ///< A count, which is never rounded for display.
    bool on_request = false;       ///< Left out of tables unless asked for.
    bool physical = false;         ///< Exists only where some run is in physical units.
    std::string_view only_with{};  ///< Exists only where some run has this key.
};

struct ResultColumn {
    Column column;
    double (*from)(const Solution&) = nullptr;
    /// An SI column is this scale, times the column named by `of` if there is one.
    double Scales::*scale = nullptr;
    std::string_view of{};
};

template <auto member>
[[nodiscard]] double member_of(const Solution& solution) {
    return static_cast<double>(solution.*member);
}

inline constexpr std::array result_columns = {
    ResultColumn{{"delay_time",
                  "time at which the crack starts to grow",
                  {"Delay time", "t_d", Dimension::time}},
                 member_of<&Solution::delay_time>},
    ResultColumn{{"rupture_time",
                  "time at which the crack reaches the rupture length",
                  {"Rupture time", "t_r", Dimension::time}},
                 member_of<&Solution::rupture_time>},
    ResultColumn{{"cz_length_at_delay",
                  "length of the cohesive zone at the delay time",
                  {"Zone length at delay", "l(t_d)", Dimension::length}},
                 member_of<&Solution::cz_length_at_delay>},
    ResultColumn{{"cz_length_max",
                  "largest length of the cohesive zone",
                  {"Largest zone length", R"(l_{\max})", Dimension::length}},
                 member_of<&Solution::cz_length_max>},
    ResultColumn{{"crack_jump",
                  "jump of the crack tip at the delay time",
                  {"Crack jump", R"(\Delta a)", Dimension::length}},
                 member_of<&Solution::crack_jump>},
    ResultColumn{{"tip_exponent",
                  "exponent of the stress singularity at the tip of the zone",
                  {"Tip exponent", "p"}},
                 member_of<&Solution::tip_exponent>},
    ResultColumn{{"delay_load",
                  "load at the delay time, as a share of the full load",
                  {"Load at delay", "q(t_d)", Dimension::stress}},
                 member_of<&Solution::delay_load>},
    ResultColumn{{"rupture_load",
                  "load at the rupture time, as a share of the full load",
                  {"Load at rupture", "q(t_r)", Dimension::stress}},
                 member_of<&Solution::rupture_load>},
    ResultColumn{{"delay_time_error",
                  "estimated relative error of delay_time",
                  {"Error of the delay time", R"(\epsilon(t_d))"}},
                 member_of<&Solution::delay_time_error>},
    ResultColumn{{"rupture_time_error",
                  "estimated relative error of rupture_time",
                  {"Error of the rupture time", R"(\epsilon(t_r))"}},
                 member_of<&Solution::rupture_time_error>},
    ResultColumn{{"cz_length_at_delay_error",
                  "estimated relative error of cz_length_at_delay",
                  {"Error of the zone length at delay", R"(\epsilon(l(t_d)))"}},
                 member_of<&Solution::cz_length_at_delay_error>},
    ResultColumn{{"cz_length_max_error",
                  "estimated relative error of cz_length_max",
                  {"Error of the largest zone length", R"(\epsilon(l_{\max}))"}},
                 member_of<&Solution::cz_length_max_error>},
    ResultColumn{
        {"crack_jump_error",
         "estimated absolute error of crack_jump",
         {"Error of the crack jump", R"(\epsilon_{\mathrm{abs}}(\Delta a))", Dimension::length}},
        member_of<&Solution::crack_jump_error>},
    ResultColumn{.column = {"uncracked_life_s",
                            "life of an uncracked plate under the load",
                            {"Uncracked life", R"(t_\infty)"},
                            Dimension::time},
                 .scale = &Scales::time},
    ResultColumn{.column = {"delay_time_s", "delay time", {"Delay time", "t_d"}, Dimension::time},
                 .scale = &Scales::time,
                 .of = "delay_time"},
    ResultColumn{
        .column = {"rupture_time_s", "rupture time", {"Rupture time", "t_r"}, Dimension::time},
        .scale = &Scales::time,
        .of = "rupture_time"},
    ResultColumn{.column = {"cz_length_at_delay_m",
                            "zone length at the delay time",
                            {"Zone length at delay", "l(t_d)"},
                            Dimension::length},
                 .scale = &Scales::length,
                 .of = "cz_length_at_delay"},
    ResultColumn{.column = {"delay_load_Pa",
                            "load at the delay time",
                            {"Load at delay", "q(t_d)"},
                            Dimension::stress},
                 .scale = &Scales::stress,
                 .of = "delay_load"},
    ResultColumn{.column = {"rupture_load_Pa",
                            "load at the rupture time",
                            {"Load at rupture", "q(t_r)"},
                            Dimension::stress},
                 .scale = &Scales::stress,
                 .of = "rupture_load"},
    ResultColumn{{.name = "found_error",
                  .long_name = "estimated relative error of the value that was found",
                  .label = {"Error of the value found", R"(\epsilon_\mathrm{found})"},
                  .only_with = "sought"}},
    ResultColumn{{.name = "solves",
                  .long_name = "plates that were solved to find the value",
                  .whole = true,
                  .on_request = true,
                  .only_with = "sought"}},
    ResultColumn{{.name = "steps", .long_name = "time steps", .whole = true, .on_request = true},
                 member_of<&Solution::steps>},
    ResultColumn{{.name = "seconds",
                  .long_name = "wall-clock time taken to solve the run",
                  .dimension = Dimension::time,
                  .on_request = true}},
};

/// The summary's numeric columns: the keys at their own indices, the status, the results, and what
/// resuming needs to know.
inline constexpr auto columns = [] {
    std::array<Column, keys.size() + result_columns.size() + 3> all{};
    std::size_t next = 0;
    for (const Key& key : keys) {
        all[next++] = {.name = key.column.empty() ? key.name : key.column,
                       .long_name = key.help,
                       .label = key.label,
                       .dimension = key.dimension,
                       .choices = key.choices,
                       .nan_word = key.nan_word == "none" ? "" : key.nan_word,
                       .whole = !key.defined_under.empty() || key.name == "sample",
                       .physical = key.role == Role::physical,
                       .only_with = key.only_with};
    }
    all[next++] = {.name = "status", .long_name = "state of the run", .choices = status_names};
    for (const ResultColumn& result : result_columns) {
        all[next] = result.column;
        all[next++].physical = result.scale != nullptr;
    }
    all[next++] = {.name = "histories",
                   .long_name = "histories that are stored for the run",
                   .choices = histories_names,
                   .on_request = true};
    all[next++] = {.name = "solver_revision",
                   .long_name = "revision of the solver that solved the run",
                   .whole = true,
                   .on_request = true};
    return all;
}();

/// The two columns that are not doubles.
inline constexpr Column run_column{.name = "run", .long_name = "run number", .whole = true};
inline constexpr Column message_column{
    .name = "message", .long_name = "cause of a failure, or a caution", .on_request = true};

/// A position in `columns`. Positions may change between releases: files store names.
using ColumnIndex = std::size_t;

[[nodiscard]] constexpr std::optional<ColumnIndex> find_column(std::string_view name) {
    for (ColumnIndex i = 0; i < columns.size(); ++i) {
        if (columns[i].name == name) {
            return i;
        }
    }
    return std::nullopt;
}

/// `column_index("delay_time")`. A name that is not in the table does not compile.
[[nodiscard]] consteval ColumnIndex column_index(std::string_view name) {
    return find_column(name).value();
}

inline constexpr ColumnIndex first_result_column = column_index("status") + 1;

/// One array of a run's histories. Arrays of one group have equal lengths, and the first is the
/// group's dimension.
struct SeriesColumn {
    std::string_view group;  ///< Below the run's own group in the HDF5 file.
    Column column;
    std::vector<double>& (*in)(Solution&);
};

template <auto part, auto member>
[[nodiscard]] std::vector<double>& series_of(Solution& solution) {
    return solution.*part.*member;
}

inline constexpr std::string_view tips_group = ".";
inline constexpr std::string_view zone_group = "stress/zone";
inline constexpr std::string_view points_group = "stress/points";
inline constexpr std::array series_groups = {tips_group, zone_group, points_group};

inline constexpr std::array series_columns = {
    SeriesColumn{tips_group,
                 {"time", "time", {"Time", "t", Dimension::time}},
                 series_of<&Solution::history, &History::time>},
    SeriesColumn{tips_group,
                 {"crack_tip", "position of the crack tip", {"Crack tip", "a", Dimension::length}},
                 series_of<&Solution::history, &History::crack_tip>},
    SeriesColumn{tips_group,
                 {"cz_tip",
                  "position of the tip of the cohesive zone",
                  {"Zone tip", "c", Dimension::length}},
                 series_of<&Solution::history, &History::cz_tip>},
    SeriesColumn{
        tips_group,
        {"cz_length", "length of the cohesive zone", {"Zone length", "l", Dimension::length}},
        series_of<&Solution::history, &History::cz_length>},
    SeriesColumn{tips_group,
                 {"opening",
                  "opening at the crack tip",
                  {"Crack tip opening", R"(\delta)", Dimension::length}},
                 series_of<&Solution::history, &History::opening>},
    SeriesColumn{tips_group,
                 {"tip_stress",
                  "stress at the tip of the cohesive zone",
                  {"Stress at the zone tip", R"(\sigma(c))", Dimension::stress}},
                 series_of<&Solution::history, &History::tip_stress>},
    SeriesColumn{
        tips_group,
        {"crack_speed", "speed of the crack tip", {"Crack speed", "da/dt", Dimension::speed}},
        series_of<&Solution::history, &History::crack_speed>},
    SeriesColumn{tips_group,
                 {"stress_intensity",
                  "stress intensity factor of the remote load",
                  {"Stress intensity", "K", Dimension::stress_intensity}},
                 series_of<&Solution::history, &History::stress_intensity>},
    SeriesColumn{zone_group,
                 {"time", "time", {"Time", "t", Dimension::time}},
                 series_of<&Solution::zone_profiles, &ZoneProfiles::time>},
    SeriesColumn{zone_group,
                 {"x", "position in the zone", {"Position", "x", Dimension::length}},
                 series_of<&Solution::zone_profiles, &ZoneProfiles::x>},
    SeriesColumn{zone_group,
                 {"stress", "stress in the zone", {"Stress", R"(\sigma)", Dimension::stress}},
                 series_of<&Solution::zone_profiles, &ZoneProfiles::stress>},
    SeriesColumn{zone_group,
                 {"opening", "opening of the zone", {"Opening", R"(\delta)", Dimension::length}},
                 series_of<&Solution::zone_profiles, &ZoneProfiles::opening>},
    SeriesColumn{points_group,
                 {"x", "position of the point", {"Position", "x", Dimension::length}},
                 series_of<&Solution::point_histories, &PointHistories::x>},
    SeriesColumn{points_group,
                 {"time", "time", {"Time", "t", Dimension::time}},
                 series_of<&Solution::point_histories, &PointHistories::time>},
    SeriesColumn{points_group,
                 {"stress", "stress at the point", {"Stress", R"(\sigma)", Dimension::stress}},
                 series_of<&Solution::point_histories, &PointHistories::stress>},
};

/// The label of a key, a result or a history's array. It is empty for any other name.
[[nodiscard]] constexpr Label label_of(std::string_view name) {
    if (const auto column = find_column(name)) {
        return columns[*column].label;
    }
    for (const SeriesColumn& series : series_columns) {
        if (series.column.name == name) {
            return series.column.label;
        }
    }
    return {};
}

/// The position in `series_columns` of the first array of the same group.
[[nodiscard]] constexpr std::size_t dimension_of_series(std::size_t position) {
    std::size_t first = 0;
    while (series_columns[first].group != series_columns[position].group) {
        ++first;
    }
    return first;
}

}  // namespace czsweep

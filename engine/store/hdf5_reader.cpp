#include "store/hdf5_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>
#include <tuple>
#include <utility>

#include "store/annotations.hpp"
#include "store/cautions.hpp"
#include "store/hdf5_definitions.hpp"
#include "store/hdf5_support.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

constexpr std::string_view release_without_plate_cautions = "0.1.0";
using hdf5::integer_attribute;
using hdf5::names_in;
using hdf5::require;
using hdf5::text_attribute;

constexpr auto reading = hdf5::Activity::reading;

std::size_t element_count(const H5::DataSet& dataset) {
    return static_cast<std::size_t>(dataset.getSpace().getSimpleExtentNpoints());
}

template <class Number>
std::vector<Number> read_array(const H5::DataSet& dataset, const H5::PredType& type) {
    const std::size_t count = element_count(dataset);
    std::vector<Number> values;
    values.reserve(with_room_to_grow(count));
    values.resize(count);
    if (!values.empty()) {
        dataset.read(values.data(), type);
    }
    return values;
}

std::vector<double> read_column(const H5::Group& group, const Column& column) {
    auto values = read_array<double>(group.openDataSet(std::string(column.name)),
                                     H5::PredType::NATIVE_DOUBLE);
    if (!column.choices.empty()) {
        std::replace(values.begin(), values.end(), double{hdf5::no_choice}, not_applicable);
    }
    return values;
}

std::string read_text(const H5::DataSet& dataset) {
    require(dataset.getTypeClass() == H5T_STRING && element_count(dataset) == 1,
            dataset.getObjName() + " is not text");
    std::string text;
    dataset.read(text, dataset.getStrType());
    return text.substr(0, text.find('\0'));
}

/// Such an array takes no space in the file, and need take none in memory.
bool is_unwritten_nan(const H5::DataSet& dataset) {
    double fill = 0;
    if (dataset.getStorageSize() == 0 && dataset.getTypeClass() == H5T_FLOAT) {
        dataset.getCreatePlist().getFillValue(H5::PredType::NATIVE_DOUBLE, &fill);
    }
    return std::isnan(fill);
}

Messages read_messages(const H5::H5File& file) {
    std::vector<std::string> texts;
    std::istringstream text(read_text(file.openDataSet("messages")));
    for (std::string line; std::getline(text, line);) {
        texts.push_back(line);
    }
    auto lines =
        read_array<std::uint32_t>(file.openDataSet("summary/message"), H5::PredType::NATIVE_UINT32);
    require(std::ranges::all_of(lines, [&](std::uint32_t line) { return line < texts.size(); }),
            "/summary/message points past the end of /messages");
    return {std::move(texts), std::move(lines)};
}

void add_sudden_loads(Summary::Values& values, std::size_t size) {
    for (std::size_t number = 0; number < size; ++number) {
        Run run;
        run[key_index("load")] = values[key_index("load")][number];
        add_missing_ramp(run.values);
        for (const KeyIndex key : {key_index("t_ramp"), key_index("loading_time")}) {
            values[key].set(number, run[key], number + 1);
        }
    }
}

/// The group of a run below which all but its tips lie.
constexpr const char* full_group = "stress";

bool has_group(const H5::Group& run, std::string_view group) {
    return group == tips_group || run.nameExists(full_group);
}

}  // namespace

Input read_input(const H5::DataSet& dataset) {
    return {text_attribute(dataset, "name"), read_text(dataset),
            text_attribute(dataset, "overrides"), text_attribute(dataset, "command"),
            text_attribute(dataset, "created")};
}

Grid read_grid(const H5::Group& group) {
    Grid grid;
    grid.name = text_attribute(group, "name");
    grid.runs = read_array<RunNumber>(group.openDataSet("run"), H5::PredType::NATIVE_UINT32);
    std::istringstream axes(text_attribute(group, "axes"));
    for (std::string names; axes >> names;) {
        Axis& axis = grid.axes.emplace_back();
        std::istringstream zipped(names);
        for (std::string name; std::getline(zipped, name, ',');) {
            const auto key = find_key(name);
            require(key.has_value(), "a grid has the unknown key " + in_quotes(name) +
                                         "; or a newer czsweep wrote the file");
            axis.coordinates.push_back({*key, read_column(group, columns[*key])});
        }
    }
    return grid;
}

Hdf5Reader::Hdf5Reader(std::filesystem::path path) : path_(std::move(path)) {
    const auto refuse_unless = [&](bool ours, const std::string& otherwise) {
        if (!ours) {
            throw FileError(
                path_, "is not a czsweep result file (" + otherwise + "), and was left untouched");
        }
    };
    const int version = hdf5::guarded(path_, reading, [&] {
        const File contents(path_, O_RDONLY);
        // Some releases of HDF5 take a file that cannot be read for one of another kind.
        std::ignore = contents.read(0, 1);
        refuse_unless(H5::H5File::isHdf5(path_.string()), "it is not in the HDF5 format");
        file_ =
            std::make_unique<H5::H5File>(path_.string(), H5F_ACC_RDONLY,
                                         H5::FileCreatPropList::DEFAULT, hdf5::access_properties());
        for (const std::string name : {"czsweep_version", "format_version"}) {
            refuse_unless(file_->attrExists(name), "its root lacks the attribute " + name);
        }
        return integer_attribute(*file_, "format_version");
    });
    if (version > hdf5::format_version) {
        throw FileError(path_, fmt::format("has format {}, and this czsweep reads up to format {}; "
                                           "use a newer czsweep",
                                           version, hdf5::format_version));
    }
    refuse_unless(version >= 1, "its format_version is below 1");
}

Hdf5Reader::~Hdf5Reader() = default;

Summary Hdf5Reader::summary() const {
    return hdf5::guarded(path_, reading, [&] {
        const H5::Group group = file_->openGroup("summary");
        Messages messages = read_messages(*file_);
        Summary::Values values;
        for (ColumnIndex column = 0; column < columns.size(); ++column) {
            const std::string name(columns[column].name);
            // A column that is newer than the file does not apply to its runs.
            if (!group.nameExists(name) || is_unwritten_nan(group.openDataSet(name))) {
                require(is_valid(column, not_applicable), "/summary has no " + name);
                continue;
            }
            std::vector<double> stored = read_column(group, columns[column]);
            require(stored.size() == messages.size() && is_valid(column, stored),
                    "/summary/" + name +
                        " has the wrong length or an impossible value; or a newer czsweep wrote "
                        "the file");
            values[column] = ColumnValues(std::move(stored));
        }
        // Where all runs share a revision, the file has it once, as an attribute.
        if (constexpr ColumnIndex column = column_index("solver_revision");
            values[column].is_all_nan()) {
            const double revision = integer_attribute(*file_, "solver_revision");
            require(is_valid(column, revision), "bad solver_revision");
            for (std::size_t number = 0; number < messages.size(); ++number) {
                const auto status = static_cast<Status>(values[column_index("status")][number]);
                const bool tried = status == Status::ok || is_failure(status) ||
                                   !std::isnan(values[column_index("solves")][number]);
                values[column].set(number, tried ? revision : not_applicable, number + 1);
            }
        }
        if (!group.nameExists("t_ramp")) {
            add_sudden_loads(values, messages.size());
        }
        Summary summary(std::move(values), std::move(messages), hdf5::read_definitions(*file_));
        if (text_attribute(*file_, "czsweep_version") == release_without_plate_cautions) {
            add_missing_cautions(summary);
        }
        return summary;
    });
}

std::vector<std::string> Hdf5Reader::unknown_columns() const {
    return hdf5::guarded(path_, reading, [&] {
        const H5::Group group = file_->openGroup("summary");
        std::vector<std::string> names = names_in(group);
        std::erase_if(names, [&](const std::string& name) {
            return find_column(name) || name == run_column.name || name == message_column.name ||
                   hdf5::kind_of(group, name) != H5O_TYPE_DATASET;
        });
        return names;
    });
}

std::vector<std::string> Hdf5Reader::unknown_series(RunNumber number) const {
    return hdf5::guarded(path_, reading, [&] {
        const H5::Group run = file_->openGroup(hdf5::run_path(number));
        std::vector<std::string> unknown;
        for (const std::string_view group : series_groups) {
            if (!has_group(run, group)) {
                continue;
            }
            const H5::Group arrays = run.openGroup(std::string(group));
            for (const std::string& name : names_in(arrays)) {
                const auto is_it = [&](const SeriesColumn& entry) {
                    return entry.group == group && entry.column.name == name;
                };
                if (std::ranges::none_of(series_columns, is_it) &&
                    hdf5::kind_of(arrays, name) == H5O_TYPE_DATASET) {
                    unknown.push_back(name);
                }
            }
        }
        return unknown;
    });
}

std::vector<Input> Hdf5Reader::inputs() const {
    return hdf5::guarded(path_, reading, [&] {
        std::vector<Input> all;
        if (file_->nameExists("earlier_inputs")) {
            const H5::Group group = file_->openGroup("earlier_inputs");
            for (const std::string& name : names_in(group)) {
                if (hdf5::is_earlier_input(name)) {
                    all.push_back(read_input(group.openDataSet(name)));
                }
            }
        }
        if (file_->nameExists("input")) {
            all.push_back(read_input(file_->openDataSet("input")));
        }
        return all;
    });
}

std::vector<Grid> Hdf5Reader::grids(std::size_t run_count) const {
    return hdf5::guarded(path_, reading, [&] {
        const H5::Group parent = file_->openGroup("grids");
        std::multimap<int, Grid> by_age;
        for (const std::string& name : names_in(parent)) {
            if (!hdf5::is_grid(parent, name)) {
                continue;
            }
            const H5::Group group = parent.openGroup(name);
            const auto entry = by_age.emplace(integer_attribute(group, "order"), read_grid(group));
            require(is_valid(entry->second, run_count), "/grids/" + name + " is inconsistent");
        }
        std::vector<Grid> all;
        all.reserve(by_age.size());
        for (auto& [order, grid] : by_age) {
            all.push_back(std::move(grid));
        }
        return all;
    });
}

std::vector<std::string> Hdf5Reader::annotations() const {
    return hdf5::guarded(path_, reading, [&] { return hdf5::list_annotations(*file_); });
}

bool Hdf5Reader::has_histories() const {
    return hdf5::guarded(path_, reading, [&] {
        return file_->nameExists("runs") && file_->openGroup("runs").getNumObjs() > 0;
    });
}

Series Hdf5Reader::series(RunNumber number) const {
    return hdf5::guarded(path_, reading, [&] {
        const H5::Group run = file_->openGroup(hdf5::run_path(number));
        Series all;
        for (std::size_t i = 0; i < all.size(); ++i) {
            const SeriesColumn& entry = series_columns[i];
            if (!has_group(run, entry.group)) {
                continue;
            }
            const H5::Group group = run.openGroup(std::string(entry.group));
            if (dimension_of_series(i) == i || group.nameExists(std::string(entry.column.name))) {
                all[i] = read_column(group, entry.column);
            }
        }
        require(even_out(all), "/" + hdf5::run_path(number) + " has arrays of unequal length");
        return all;
    });
}

}  // namespace czsweep

#include "store/hdf5_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "store/annotations.hpp"
#include "store/grid_links.hpp"
#include "store/hdf5_definitions.hpp"
#include "store/hdf5_objects.hpp"
#include "store/hdf5_reader.hpp"
#include "store/hdf5_support.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace czsweep {
namespace {

using hdf5::put_attribute;

/// The runs' values, in `buffer`; or nothing, if the column is all NaN.
std::span<const double> gather(const Summary& summary, ColumnIndex column,
                               std::span<const RunNumber> numbers, std::vector<double>& buffer) {
    if (!summary.has_values(column)) {
        return {};
    }
    buffer.resize(numbers.size());
    std::ranges::transform(numbers, buffer.begin(),
                           [&](RunNumber number) { return summary.at(number, column); });
    return buffer;
}

void write_summary(const H5::Group& root, const Summary& summary,
                   const std::vector<ColumnIndex>& used) {
    const H5::Group group = hdf5::make_group(root, "summary");
    hdf5::Arrays arrays(group);
    std::vector<RunNumber> numbers(summary.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    arrays.add_dimension(run_column, numbers);
    std::vector<double> buffer;
    for (const ColumnIndex column : used) {
        arrays.add(columns[column], gather(summary, column, numbers, buffer));
    }

    // No array of strings opens in both netCDF and Octave. So /messages has each text once, on a
    // line of its own, and the column has line numbers.
    const Messages messages = summary.messages().compacted();
    std::string text;
    for (const std::string& message : messages.texts()) {
        text += printable(message) + '\n';
    }
    hdf5::put_text(root, "messages", text);
    arrays.add({message_column.name, "line of /messages, counted from 0"}, messages.lines());
    arrays.close();
}

void write_grid(const H5::Group& group, const Grid& grid, const Summary& summary,
                const std::vector<ColumnIndex>& used) {
    hdf5::Arrays arrays(group);
    std::set<ColumnIndex> on_axes;
    std::string axes;  // As in "b,beta material", where b and beta are zipped.
    for (const Axis& axis : grid.axes) {
        for (const Coordinate& coordinate : axis.coordinates) {
            const Column& column = columns[coordinate.key];
            on_axes.insert(coordinate.key);
            if (&coordinate == &axis.coordinates.front()) {
                arrays.add_dimension(column, coordinate.values);
                axes.append(axes.empty() ? "" : " ").append(column.name);
            } else {
                arrays.add_coordinate(column, coordinate.values);
                axes.append(",").append(column.name);
            }
        }
    }
    put_attribute(group, "name", grid.name);
    put_attribute(group, "axes", axes);

    arrays.add(run_column, grid.runs);
    std::vector<double> buffer;
    for (const ColumnIndex column : used) {
        if (!on_axes.contains(column)) {
            arrays.add(columns[column], gather(summary, column, grid.runs, buffer));
        }
    }
    arrays.close();
}

void write_grids(const H5::Group& root, const Catalog& catalog,
                 const std::vector<ColumnIndex>& used) {
    const H5::Group parent = hdf5::make_group(root, "grids");
    const std::vector<std::string> links = grid_links(catalog.grids());
    for (std::size_t i = 0; i < links.size(); ++i) {
        const H5::Group group = hdf5::make_group(parent, links[i]);
        put_attribute(group, "order", static_cast<int>(i));
        write_grid(group, catalog.grids()[i], catalog.summary(), used);
    }
}

std::string input_path(std::size_t position, std::size_t count) {
    return position + 1 == count ? "/input" : fmt::format("/earlier_inputs/{:06}", position);
}

void write_inputs(const H5::Group& root, const std::vector<Input>& inputs) {
    if (inputs.size() > 1) {
        hdf5::make_group(root, "earlier_inputs");
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const Input& input = inputs[i];
        const H5::DataSet text = hdf5::put_text(root, input_path(i, inputs.size()), input.text);
        put_attribute(text, "name", input.name);
        put_attribute(text, "overrides", input.overrides);
        put_attribute(text, "command", input.command);
        put_attribute(text, "created", input.created);
    }
}

int lowest_revision(const Summary& summary) {
    const auto revisions = summary.revisions();
    return revisions.empty() ? solver_revision : revisions.begin()->first;
}

/// Repeats the root's attribute for Octave, which cannot read attributes.
void write_revision(const H5::Group& root, int revision) {
    root.createDataSet("solver_revision", H5::PredType::STD_I64LE, H5::DataSpace())
        .write(&revision, H5::PredType::NATIVE_INT);
}

void write_root_attributes(const H5::Group& root, const Catalog& catalog) {
    const auto replace = [&](const char* name, const auto& value) {
        if (root.attrExists(name)) {
            root.removeAttr(name);
        }
        put_attribute(root, name, value);
    };
    std::string command;
    std::string created;
    for (const Input& input : catalog.inputs()) {
        command = input.command;
        created = created.empty() ? input.created : std::min(created, input.created);
    }
    replace("format_version", hdf5::format_version);
    replace("czsweep_version", czsweep_version);
    replace("solver_revision", lowest_revision(catalog.summary()));
    replace("command", command);
    replace("created", created);
}

void write_parameters(const H5::Group& group, const RunResult& result) {
    const Run run = result.run();
    const bool physical = is_physical(run);
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        const Column& column = columns[key];
        // Each attribute takes time, so those of the rarer keys are left out where they are NaN.
        const Law law = keys[key].law;
        const bool is_rare =
            (law != Law::none && law != Law::one_term) || !column.only_with.empty();
        if ((column.physical && !physical) || (is_rare && std::isnan(run[key]))) {
            continue;
        }
        if (column.choices.empty() || std::isnan(run[key])) {
            put_attribute(group, column.name, run[key]);
        } else {
            put_attribute(group, column.name, column.choices[static_cast<std::size_t>(run[key])]);
        }
    }
}

void write_series(const H5::Group& group, std::string_view name, const Series& series) {
    hdf5::Arrays arrays(group);
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (series_columns[i].group != name) {
            continue;
        }
        if (dimension_of_series(i) == i) {
            arrays.add_dimension(series_columns[i].column, series[i]);
        } else {
            arrays.add(series_columns[i].column, series[i]);
        }
    }
    arrays.close();
}

/// The path that an object of the old file will have: grids and inputs are renamed as they age.
std::string next_path(const H5::H5File& file, const Catalog& catalog, const std::string& path) {
    constexpr std::string_view grids = "/grids/";
    if (path.starts_with(grids)) {
        const std::string group = path.substr(0, path.find('/', grids.size()));
        const Grid old = read_grid(file.openGroup(group));
        for (std::size_t i = 0; i < catalog.grids().size(); ++i) {
            if (same(catalog.grids()[i], old)) {
                return std::string(grids) + grid_links(catalog.grids())[i] +
                       path.substr(group.size());
            }
        }
    } else if (path == "/input" || path.starts_with("/earlier_inputs/")) {
        const Input old = read_input(file.openDataSet(path));
        for (std::size_t i = 0; i < catalog.inputs().size(); ++i) {
            if (same(catalog.inputs()[i], old)) {
                return input_path(i, catalog.inputs().size());
            }
        }
    }
    return path;
}

void write_run(const H5::Group& group, const RunResult& result) {
    write_parameters(group, result);
    write_series(group, tips_group, result.series);
    if (result.histories() == Histories::full) {
        for (const std::string_view name : {zone_group, points_group}) {
            write_series(hdf5::make_group(group, std::string(name)), name, result.series);
        }
    }
}

}  // namespace

template <class Work>
void Hdf5Writer::attempt(const Work& work) {
    failed_ = true;
    hdf5::guarded(path_, hdf5::Activity::writing, work);
    failed_ = false;
}

Hdf5Writer::Hdf5Writer(std::filesystem::path draft) : path_(std::move(draft)) {
    attempt([&] {
        const unsigned mode = std::filesystem::is_empty(path_) ? H5F_ACC_TRUNC : H5F_ACC_RDWR;
        file_ = std::make_unique<H5::H5File>(path_.string(), mode, H5::FileCreatPropList::DEFAULT,
                                             hdf5::access_properties());
        if (!file_->nameExists("runs")) {
            hdf5::make_group(*file_, "runs");
        }
    });
}

Hdf5Writer::~Hdf5Writer() {
    if (file_ && (failed_ || H5Fflush(file_->getId(), H5F_SCOPE_LOCAL) < 0)) {
        [[maybe_unused]] const H5::H5File* never_closed = file_.release();
    }
}

void Hdf5Writer::write_histories(const RunResult& result) {
    attempt([&] {
        const std::string path = "/" + hdf5::run_path(result.number);
        hdf5::AnnotationKeeper keeper(*file_);
        if (file_->nameExists(path)) {
            keeper.set_aside(path, hdf5::Part::run);
            file_->unlink(path);
        }
        if (result.histories() != Histories::none) {
            write_run(hdf5::make_group(*file_, path), result);
        }
        keeper.put_back(warnings_);
    });
}

void Hdf5Writer::finish(const Catalog& catalog) {
    attempt([&] {
        {
            const H5::Group root = file_->openGroup("/");
            hdf5::AnnotationKeeper keeper(*file_);
            for (const auto& [name, part] : hdf5::root_members) {
                if (const std::string path = fmt::format("/{}", name);
                    part != hdf5::Part::runs && root.nameExists(path)) {
                    keeper.set_aside(path, part, [&](const std::string& old_path) {
                        return next_path(*file_, catalog, old_path);
                    });
                    root.unlink(path);
                }
            }
            const std::vector<ColumnIndex> used = catalog.summary().columns_in_use();
            write_root_attributes(root, catalog);
            write_revision(root, lowest_revision(catalog.summary()));
            write_inputs(root, catalog.inputs());
            write_summary(root, catalog.summary(), used);
            write_grids(root, catalog, used);
            hdf5::write_definitions(root, catalog.summary().definitions());
            keeper.put_back(warnings_);
        }
        file_->flush(H5F_SCOPE_LOCAL);
        file_->close();
        file_.reset();
    });
}

}  // namespace czsweep

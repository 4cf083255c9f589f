#include "store/hdf5_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "plan/text.hpp"
#include "store/hdf5_objects.hpp"
#include "store/hdf5_support.hpp"
#include "store/version.hpp"

namespace czsweep {
namespace {

using hdf5::put_attribute;

/// The runs' values, in `buffer`; or nothing, if the column is all NaN.
std::span<const double> gather(std::span<const double> column, std::span<const RunNumber> numbers,
                               std::vector<double>& buffer) {
    if (column.empty()) {
        return {};
    }
    buffer.resize(numbers.size());
    std::ranges::transform(numbers, buffer.begin(),
                           [&](RunNumber number) { return column[number]; });
    return buffer;
}

/// No array of strings opens in both netCDF and Octave. So /messages has each text once, on a line
/// of its own, and the column has line numbers.
H5::DataSet write_messages(const H5::Group& root, const H5::Group& group, const Summary& summary) {
    std::string text = "\n";
    std::unordered_map<std::string_view, std::uint32_t> known{{"", 0}};
    std::vector<std::uint32_t> lines;
    lines.reserve(summary.size());
    for (std::size_t number = 0; number < summary.size(); ++number) {
        const std::string& message = summary.message(number);
        const auto [entry, is_new] = known.try_emplace(message, known.size());
        if (is_new) {
            text += printable(message) + '\n';
        }
        lines.push_back(entry->second);
    }
    hdf5::put_text(root, "messages", text);
    const Column column{message_column.name, "line of /messages, counted from 0"};
    return hdf5::put_integers(group, column, {lines.size()}, lines);
}

void write_summary(const H5::Group& root, const Summary& summary,
                   const std::vector<ColumnIndex>& used) {
    const H5::Group group = hdf5::make_group(root, "summary");
    const hdf5::Shape shape{summary.size()};
    std::vector<RunNumber> numbers(summary.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    const H5::DataSet scale = hdf5::put_integers(group, run_column, shape, numbers);
    hdf5::make_scale(scale, run_column.name);
    for (const ColumnIndex column : used) {
        const std::span<const double> values = summary.values(column);
        hdf5::attach_scale(hdf5::put_column(group, columns[column], shape, values), scale, 0);
    }
    hdf5::attach_scale(write_messages(root, group, summary), scale, 0);
}

void write_grid(const H5::Group& group, const Grid& grid, const Summary& summary,
                const std::vector<ColumnIndex>& used) {
    hdf5::Shape shape;
    std::vector<H5::DataSet> scales;
    std::set<ColumnIndex> on_axes;
    std::string axes;       // As in "b,beta material", where b and beta are zipped.
    std::string followers;  // Zipped keys after the first, which CF calls auxiliary coordinates.
    for (const Axis& axis : grid.axes) {
        shape.push_back(axis.size());
        for (const Coordinate& coordinate : axis.coordinates) {
            const Column& column = columns[coordinate.key];
            const auto array = hdf5::put_column(group, column, {axis.size()}, coordinate.values);
            on_axes.insert(coordinate.key);
            if (&coordinate == &axis.coordinates.front()) {
                hdf5::make_scale(array, column.name);
                scales.push_back(array);
                axes.append(axes.empty() ? "" : " ").append(column.name);
            } else {
                hdf5::attach_scale(array, scales.back(), 0);
                axes.append(",").append(column.name);
                followers.append(followers.empty() ? "" : " ").append(column.name);
            }
        }
    }
    put_attribute(group, "name", grid.name);
    put_attribute(group, "axes", axes);

    const auto label = [&](const H5::DataSet& array) {
        for (std::size_t dimension = 0; dimension < scales.size(); ++dimension) {
            hdf5::attach_scale(array, scales[dimension], dimension);
        }
        if (!followers.empty()) {
            put_attribute(array, "coordinates", followers);
        }
    };
    label(hdf5::put_integers(group, run_column, shape, grid.runs));
    std::vector<double> buffer;
    for (const ColumnIndex column : used) {
        if (!on_axes.contains(column)) {
            const auto values = gather(summary.values(column), grid.runs, buffer);
            label(hdf5::put_column(group, columns[column], shape, values));
        }
    }
}

/// The latest grid of each name has that name. Those before it are NAME_1, NAME_2, ... by age.
std::vector<std::string> grid_links(const std::vector<Grid>& grids) {
    std::vector<std::string> links(grids.size());
    std::set<std::string> taken;
    for (std::size_t i = grids.size(); i-- > 0;) {
        if (std::string link = link_name(grids[i].name); taken.insert(link).second) {
            links[i] = std::move(link);
        }
    }
    for (std::size_t i = 0; i < grids.size(); ++i) {
        for (int suffix = 1; links[i].empty(); ++suffix) {
            std::string link = fmt::format("{}_{}", link_name(grids[i].name), suffix);
            if (taken.insert(link).second) {
                links[i] = std::move(link);
            }
        }
    }
    return links;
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

void write_inputs(const H5::Group& root, const std::vector<Input>& inputs) {
    if (inputs.size() > 1) {
        hdf5::make_group(root, "earlier_inputs");
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const Input& input = inputs[i];
        const bool latest = i + 1 == inputs.size();
        const H5::DataSet text = hdf5::put_text(
            root, latest ? "input" : fmt::format("earlier_inputs/{:06}", i), input.text);
        put_attribute(text, "name", input.name);
        put_attribute(text, "overrides", input.overrides);
        put_attribute(text, "command", input.command);
        put_attribute(text, "created", input.created);
    }
}

void write_root_attributes(const H5::Group& root, const Catalog& catalog) {
    const auto replace = [&](const char* name, const auto& value) {
        if (root.attrExists(name)) {
            root.removeAttr(name);
        }
        put_attribute(root, name, value);
    };
    const auto revisions = catalog.summary().revisions();
    std::string command;
    std::string created;
    for (const Input& input : catalog.inputs()) {
        command = input.command;
        created = created.empty() ? input.created : std::min(created, input.created);
    }
    replace("format_version", hdf5::format_version);
    replace("czsweep_version", czsweep_version);
    replace("solver_revision", revisions.empty() ? solver_revision : revisions.begin()->first);
    replace("command", command);
    replace("created", created);
}

void write_parameters(const H5::Group& group, const RunResult& result) {
    const Run run = result.run();
    const bool physical = is_physical(run);
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        const Column& column = columns[key];
        if (column.physical && !physical) {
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
    std::optional<H5::DataSet> scale;
    for (std::size_t i = 0; i < series.size(); ++i) {
        if (series_columns[i].group == name) {
            const Column& column = series_columns[i].column;
            const auto array = hdf5::put_column(group, column, {series[i].size()}, series[i]);
            if (scale) {
                hdf5::attach_scale(array, *scale, 0);
            } else {
                hdf5::make_scale(scale.emplace(array), column.name);
            }
        }
    }
}

}  // namespace

std::string link_name(std::string_view grid_name) {
    std::string link;
    for (const char letter : grid_name) {
        const auto code = static_cast<unsigned char>(letter);
        if (letter == '/' || letter == '%' || code < ' ' || (letter == '.' && link.empty())) {
            link += fmt::format("%{:02X}", code);
        } else {
            link += letter;
        }
    }
    return link;
}

template <class Work>
void Hdf5Writer::attempt(const Work& work) {
    failed_ = true;
    hdf5::guarded(path_, "cannot write", work);
    failed_ = false;
}

Hdf5Writer::Hdf5Writer(std::filesystem::path draft) : path_(std::move(draft)) {
    attempt([&] {
        const unsigned mode = std::filesystem::is_empty(path_) ? H5F_ACC_TRUNC : H5F_ACC_RDWR;
        file_ = std::make_unique<H5::H5File>(path_.string(), mode, H5::FileCreatPropList::DEFAULT,
                                             hdf5::access_properties());
    });
}

Hdf5Writer::~Hdf5Writer() {
    if (file_ && (failed_ || H5Fflush(file_->getId(), H5F_SCOPE_LOCAL) < 0)) {
        [[maybe_unused]] const H5::H5File* never_closed = file_.release();
    }
}

void Hdf5Writer::write_histories(const RunResult& result) {
    attempt([&] {
        const std::string path = hdf5::run_path(result.number);
        if (file_->nameExists("runs")) {
            hdf5::remove_if_present(*file_, path);
        }
        if (result.histories() == Histories::none) {
            return;
        }
        const H5::Group group = hdf5::make_group(*file_, path);
        write_parameters(group, result);
        write_series(group, tips_group, result.series);
        if (result.histories() == Histories::full) {
            for (const std::string_view name : {zone_group, points_group}) {
                write_series(hdf5::make_group(group, std::string(name)), name, result.series);
            }
        }
    });
}

void Hdf5Writer::finish(const Catalog& catalog) {
    attempt([&] {
        {
            const H5::Group root = file_->openGroup("/");
            for (const char* name : {"summary", "messages", "grids", "input", "earlier_inputs"}) {
                hdf5::remove_if_present(root, name);
            }
            if (!root.nameExists("runs")) {
                hdf5::make_group(root, "runs");
            }
            const std::vector<ColumnIndex> used = catalog.summary().columns_in_use();
            write_root_attributes(root, catalog);
            write_inputs(root, catalog.inputs());
            write_summary(root, catalog.summary(), used);
            write_grids(root, catalog, used);
        }
        file_->flush(H5F_SCOPE_LOCAL);
        file_->close();
        file_.reset();
    });
}

}  // namespace czsweep

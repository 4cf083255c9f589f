#include "store/annotations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "store/hdf5_objects.hpp"
#include "store/hdf5_support.hpp"
#include "support/text.hpp"

namespace czsweep::hdf5 {
namespace {

constexpr const char* waiting_group = "/displaced_annotations";

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, name) != names.end();
}

std::string joined(const std::string& parent, const std::string& name) {
    return (parent == "/" ? "" : parent) + "/" + name;
}

/// A group or an array, by the C API, in which the two differ less.
class Object {
public:
    Object(const H5::H5File& file, const std::string& path)
        : id_(check(H5Oopen(file.getId(), path.c_str(), H5P_DEFAULT))) {}
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    ~Object() { H5Oclose(id_); }

    [[nodiscard]] hid_t id() const { return id_; }
    [[nodiscard]] bool is_group() const { return H5Iget_type(id_) == H5I_GROUP; }
    [[nodiscard]] bool has_attribute(const std::string& name) const {
        return check(H5Aexists(id_, name.c_str())) > 0;
    }

    [[nodiscard]] std::vector<std::string> attributes() const {
        std::vector<std::string> names;
        const auto collect = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
            static_cast<std::vector<std::string>*>(list)->emplace_back(name);
            return 0;
        };
        check(H5Aiterate2(id_, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names));
        return names;
    }

private:
    hid_t id_;
};

bool is_own_attribute(Part part, std::string_view name) {
    switch (part) {
        case Part::root:
            return is_among(name, {"format_version", "czsweep_version", "solver_revision",
                                   "command", "created"});
        case Part::grid:
            return is_among(name, {"name", "axes", "order"});
        case Part::input:
            return is_among(name, {"name", "overrides", "command", "created"});
        case Part::definition:
            return is_among(name, {"given_name", "order"});
        case Part::run:
            return find_column(name).value_or(keys.size()) < keys.size();
        case Part::array:
            return is_among(name, {"long_name", "units", "flag_values", "flag_meanings", "CLASS",
                                   "NAME", "DIMENSION_LIST", "REFERENCE_LIST", "coordinates"});
        default:
            return false;
    }
}

/// Nothing for an annotation.
std::optional<Part> part_of_member(const H5::Group& group, Part part, const std::string& name) {
    const auto provided = [](bool own, Part member) {
        return own ? std::optional(member) : std::nullopt;
    };
    const auto is_it = [&](const SeriesColumn& entry) { return entry.column.name == name; };
    const auto is_its_array = [&](const FormNames& form) {
        return is_among(name, {form.time, form.value});
    };
    switch (part) {
        case Part::root:
            for (const auto& [own_name, member] : root_members) {
                if (name == own_name) {
                    return member;
                }
            }
            return std::nullopt;
        case Part::grids:
            return provided(is_grid(group, name), Part::grid);
        case Part::inputs:
            return provided(is_earlier_input(name), Part::input);
        case Part::definitions:
            return provided(is_definition(group, name), Part::definition);
        case Part::definition:
            return provided(name == "name" || std::ranges::any_of(forms, is_its_array),
                            Part::array);
        case Part::summary:
        case Part::grid:
            return provided(
                find_column(name) || is_among(name, {run_column.name, message_column.name}),
                Part::array);
        default:
            if (is_among(name, {"stress", "zone", "points"}) &&
                kind_of(group, name) == H5O_TYPE_GROUP) {
                return Part::series;
            }
            return provided(std::ranges::any_of(series_columns, is_it), Part::array);
    }
}

/// The annotations of one object.
struct Found {
    std::string path;
    std::vector<std::string> attributes;
    std::vector<std::string> members;
};

void find_annotations(const H5::H5File& file, const std::string& path, Part part,
                      std::vector<Found>& all) {
    const Object object(file, path);
    Found found{path, {}, {}};
    try {
        found.attributes = object.attributes();
    } catch (const H5::Exception& exception) {
        throw FileError(
            file.getFileName(),
            fmt::format("{} has an attribute that this HDF5 cannot read. If a later HDF5 wrote it, "
                        "write it again without libver='latest'. Otherwise the file {}",
                        printable(path), last_error(exception, Activity::reading)));
    }
    // netCDF numbers the dimensions of a file that it adds to. The numbers hold for that file only.
    std::erase_if(found.attributes, [&](const std::string& name) {
        return is_own_attribute(part, name) || name.starts_with("_Netcdf4");
    });
    if (object.is_group() && part != Part::runs) {
        const H5::Group group = file.openGroup(path);
        for (const std::string& name : names_in(group)) {
            const std::optional<Part> member = part_of_member(group, part, name);
            if (member && kind_of(group, name) != H5O_TYPE_UNKNOWN) {
                find_annotations(file, joined(path, name), *member, all);
            } else {
                found.members.push_back(name);
            }
        }
    }
    if (!found.attributes.empty() || !found.members.empty()) {
        all.push_back(std::move(found));
    }
}

std::string describe_attribute(const std::string& path, const std::string& name) {
    return fmt::format("the attribute {} of {}", in_quotes(name), printable(path));
}

void free_variable_parts(hid_t type, hid_t space, void* values) {
#if H5_VERSION_GE(1, 12, 0)
    H5Treclaim(type, space, H5P_DEFAULT, values);
#else
    H5Dvlen_reclaim(type, space, H5P_DEFAULT, values);
#endif
}

void move_attribute(const Object& from, const Object& to, const std::string& name) {
    {
        const auto source = adopt<H5::Attribute>(H5Aopen(from.id(), name.c_str(), H5P_DEFAULT));
        const auto type = adopt<H5::DataType>(H5Aget_type(source.getId()));
        const H5::DataSpace space = source.getSpace();
        const hid_t properties = check(H5Aget_create_plist(source.getId()));
        const hid_t created =
            H5Acreate2(to.id(), name.c_str(), type.getId(), space.getId(), properties, H5P_DEFAULT);
        H5Pclose(properties);
        const auto copy = adopt<H5::Attribute>(created);
        std::vector<std::byte> values(space.getSimpleExtentNpoints() * type.getSize());
        if (!values.empty()) {
            source.read(type, values.data());
            copy.write(type, values.data());
            free_variable_parts(type.getId(), space.getId(), values.data());
        }
    }
    check(H5Adelete(from.id(), name.c_str()));
}

void move_member(const H5::H5File& file, const std::string& from, const std::string& to) {
    check(H5Lmove(file.getId(), from.c_str(), file.getId(), to.c_str(), link_properties(),
                  H5P_DEFAULT));
}

/// Whether every link along the path is there.
bool is_present(const H5::H5File& file, const std::string& path) {
    const std::size_t slash = path.rfind('/');
    return (slash == 0 || is_present(file, path.substr(0, slash))) && file.nameExists(path);
}

hobj_ref_t reference_at(const H5::Group& group, const std::string& name) {
    hobj_ref_t reference = 0;
    check(H5Rcreate(&reference, group.getId(), name.c_str(), H5R_OBJECT, -1));
    return reference;
}

/// Detaches an array from its dimension scales, and returns the names of those in its own group.
std::vector<std::vector<std::string>> detach_scales(const H5::Group& group,
                                                    const std::string& name) {
    if (kind_of(group, name) != H5O_TYPE_DATASET) {
        return {};
    }
    const H5::DataSet array = group.openDataSet(name);
    for (const char* number : {"_Netcdf4Dimid", "_Netcdf4Coordinates"}) {
        if (array.attrExists(number)) {
            array.removeAttr(number);
        }
    }
    if (!array.attrExists("DIMENSION_LIST")) {
        return {};
    }
    H5::Attribute attribute = array.openAttribute("DIMENSION_LIST");
    const H5::VarLenType type(&H5::PredType::STD_REF_OBJ);
    std::vector<hvl_t> lists(attribute.getSpace().getSimpleExtentNpoints());
    attribute.read(type, lists.data());
    std::vector<std::vector<std::string>> scales(lists.size());
    for (const std::string& sibling : names_in(group)) {
        for (std::size_t i = 0; i < lists.size() && kind_of(group, sibling) == H5O_TYPE_DATASET;
             ++i) {
            const std::span references(static_cast<const hobj_ref_t*>(lists[i].p), lists[i].len);
            if (std::ranges::count(references, reference_at(group, sibling)) > 0) {
                scales[i].push_back(sibling);
            }
        }
    }
    free_variable_parts(type.getId(), attribute.getSpace().getId(), lists.data());
    attribute.close();
    array.removeAttr("DIMENSION_LIST");
    return scales;
}

/// Leaves the array detached unless all its scales are there, and fit.
void attach_scales(const H5::Group& group, const std::string& name,
                   const std::vector<std::vector<std::string>>& scales) {
    const H5::DataSet array = group.openDataSet(name);
    Shape shape(array.getSpace().getSimpleExtentNdims());
    array.getSpace().getSimpleExtentDims(shape.data());
    std::vector<std::vector<hobj_ref_t>> references(scales.size());
    std::vector<hvl_t> lists;
    for (std::size_t i = 0; i < scales.size(); ++i) {
        for (const std::string& scale : scales[i]) {
            if (i >= shape.size() || !group.nameExists(scale) ||
                std::cmp_not_equal(group.openDataSet(scale).getSpace().getSimpleExtentNpoints(),
                                   shape[i])) {
                return;
            }
            references[i].push_back(reference_at(group, scale));
        }
        lists.push_back({references[i].size(), references[i].data()});
    }
    const H5::VarLenType type(&H5::PredType::STD_REF_OBJ);
    const hsize_t count = lists.size();
    array.createAttribute("DIMENSION_LIST", type, H5::DataSpace(1, &count))
        .write(type, lists.data());
}

}  // namespace

bool is_grid(const H5::Group& grids, const std::string& name) {
    if (kind_of(grids, name) != H5O_TYPE_GROUP) {
        return false;
    }
    const H5::Group group = grids.openGroup(name);
    return group.attrExists("axes") && group.attrExists("order");
}

bool is_definition(const H5::Group& parent, const std::string& name) {
    return name.find_first_not_of("0123456789") == std::string::npos &&
           kind_of(parent, name) == H5O_TYPE_GROUP &&
           parent.openGroup(name).attrExists("given_name");
}

bool is_earlier_input(const std::string& name) {
    return name.find_first_not_of("0123456789") == std::string::npos;
}

std::vector<std::string> list_annotations(const H5::H5File& file) {
    std::vector<Found> all;
    find_annotations(file, "/", Part::root, all);
    std::vector<std::string> names;
    for (const Found& found : all) {
        for (const std::string& name : found.attributes) {
            names.push_back(describe_attribute(found.path, name));
        }
        for (const std::string& name : found.members) {
            names.push_back(printable(joined(found.path, name)));
        }
    }
    return names;
}

void AnnotationKeeper::set_aside(const std::string& path, Part part,
                                 const std::function<std::string(const std::string&)>& successor) {
    std::vector<Found> all;
    find_annotations(file_, path, part, all);
    for (const Found& found : all) {
        Holder holder{joined(waiting_group, replaced(found.path.substr(1), "/", ".")), found.path,
                      successor ? successor(found.path) : found.path};
        while (is_present(file_, holder.path)) {
            holder.path += "_";
        }
        make_group(file_, holder.path);
        for (const std::string& name : found.attributes) {
            move_attribute(Object(file_, found.path), Object(file_, holder.path), name);
        }
        // Before any member moves, as it may be another's scale.
        for (const std::string& name : found.members) {
            holder.scales[name] = detach_scales(file_.openGroup(found.path), name);
        }
        for (const std::string& name : found.members) {
            move_member(file_, joined(found.path, name), joined(holder.path, name));
        }
        holders_.push_back(std::move(holder));
    }
}

void AnnotationKeeper::put_back(std::vector<std::string>& warnings) {
    for (const Holder& holder : holders_) {
        put_back(holder, warnings);
    }
    if (!holders_.empty() && file_.openGroup(waiting_group).getNumObjs() == 0) {
        file_.unlink(waiting_group);
    }
    holders_.clear();
}

void AnnotationKeeper::put_back(const Holder& holder, std::vector<std::string>& warnings) {
    std::optional<Object> home;
    if (is_present(file_, holder.new_home)) {
        home.emplace(file_, holder.new_home);
    }
    bool all_back = true;
    const auto report = [&](const std::string& annotation, bool is_back) {
        all_back = all_back && is_back;
        if (!is_back) {
            warnings.push_back(fmt::format("{} is now in {}, as its place is gone or taken",
                                           annotation, printable(holder.path)));
        } else if (holder.new_home != holder.old_home) {
            warnings.push_back(fmt::format("{} stays with what it describes, which is now {}",
                                           annotation, printable(holder.new_home)));
        }
    };
    for (const std::string& name : Object(file_, holder.path).attributes()) {
        const bool has_place = home && !home->has_attribute(name);
        if (has_place) {
            move_attribute(Object(file_, holder.path), *home, name);
        }
        report(describe_attribute(holder.old_home, name), has_place);
    }
    std::vector<std::string> attached;
    for (const auto& [name, scales] : holder.scales) {
        const bool has_place =
            home && home->is_group() && !file_.nameExists(joined(holder.new_home, name));
        if (has_place) {
            move_member(file_, joined(holder.path, name), joined(holder.new_home, name));
        }
        if (has_place && !scales.empty()) {
            attached.push_back(name);
        }
        report(printable(joined(holder.old_home, name)), has_place);
    }
    for (const std::string& name : attached) {
        attach_scales(file_.openGroup(holder.new_home), name, holder.scales.at(name));
    }
    if (all_back) {
        file_.unlink(holder.path);
    }
}

}  // namespace czsweep::hdf5

#include "store/hdf5_objects.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>

#include "store/hdf5_support.hpp"

// A history is some forty small objects, so the calls that make them are what storing it costs.
// Types and property lists are therefore made once. HDF5 releases them at exit.

namespace czsweep::hdf5 {
namespace {

hid_t scalar_space() {
    static const hid_t space = check(H5Screate(H5S_SCALAR));
    return space;
}

void write_attribute(const H5::H5Object& object, std::string_view name, hid_t type,
                     const void* values, hid_t space = scalar_space()) {
    const hid_t attribute = check(H5Acreate2(object.getId(), std::string(name).c_str(), type, space,
                                             H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, type, values));
    check(H5Aclose(attribute));
}

template <class Element>
void put_list(const H5::H5Object& object, std::string_view name, hid_t type,
              const std::vector<Element>& elements) {
    const hsize_t count = elements.size();
    write_attribute(object, name, type, elements.data(), H5::DataSpace(1, &count).getId());
}

void put_fixed_text(const H5::H5Object& object, std::string_view name, const std::string& text) {
    const H5::StrType type(H5::PredType::C_S1, text.size() + 1);
    write_attribute(object, name, type.getId(), text.c_str());
}

/// Arrays are contiguous. R's ncdf4 cannot open a file that has a compact one anywhere.
hid_t array_properties(const double* fill = nullptr) {
    const hid_t properties = check(H5Pcreate(H5P_DATASET_CREATE));
    check(H5Pset_obj_track_times(properties, false));
    check(H5Pset_layout(properties, H5D_CONTIGUOUS));
    if (fill != nullptr) {
        check(H5Pset_fill_value(properties, H5T_NATIVE_DOUBLE, fill));
    }
    return properties;
}

hid_t group_properties() {
    const hid_t properties = check(H5Pcreate(H5P_GROUP_CREATE));
    check(H5Pset_obj_track_times(properties, false));
    // A run's parameters fit in its group's header, which saves two indexes for every run. Only
    // the estimate for links sets the header's first size, so that is made to cover them.
    constexpr unsigned most_attributes = keys.size() + 8;
    check(H5Pset_attr_phase_change(properties, most_attributes, most_attributes));
    check(H5Pset_est_link_info(properties, 8, 90));
    return properties;
}

/// Without values, the array reads as NaN and takes no space.
template <class Number>
H5::DataSet put_array(const H5::Group& group, const Column& column, const Shape& shape,
                      hid_t file_type, hid_t memory_type, std::span<const Number> values) {
    static const hid_t unwritten = array_properties(&not_applicable);
    static const hid_t written = array_properties();
    const hid_t properties = values.empty() ? unwritten : written;
    const H5::DataSpace space(static_cast<int>(shape.size()), shape.data());
    auto array =
        adopt<H5::DataSet>(H5Dcreate2(group.getId(), std::string(column.name).c_str(), file_type,
                                      space.getId(), H5P_DEFAULT, properties, H5P_DEFAULT));
    if (!values.empty()) {
        check(H5Dwrite(array.getId(), memory_type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    }
    put_attribute(array, "long_name", column.long_name);
    put_attribute(array, "units", si_unit(column.dimension));
    return array;
}

void put_flags(const H5::DataSet& array, std::span<const std::string_view> choices) {
    std::vector<std::int8_t> codes(choices.size());
    std::iota(codes.begin(), codes.end(), std::int8_t{0});
    put_list(array, "flag_values", H5T_NATIVE_INT8, codes);
    std::string meanings;
    for (const std::string_view choice : choices) {
        meanings.append(meanings.empty() ? "" : " ").append(choice);
    }
    put_attribute(array, "flag_meanings", meanings);
}

H5::DataSet put_column(const H5::Group& group, const Column& column, const Shape& shape,
                       Arrays::Values numbers) {
    if (const auto* integers = std::get_if<Arrays::Integers>(&numbers)) {
        return put_array(group, column, shape, H5T_NATIVE_INT64, H5T_NATIVE_UINT32, *integers);
    }
    const auto values = std::get<Arrays::Doubles>(numbers);
    if (column.choices.empty()) {
        const bool all_nan = std::ranges::all_of(values, [](double x) { return std::isnan(x); });
        return put_array(group, column, shape, H5T_NATIVE_DOUBLE, H5T_NATIVE_DOUBLE,
                         all_nan ? Arrays::Doubles() : values);
    }
    std::vector<std::int8_t> codes(
        std::reduce(shape.begin(), shape.end(), hsize_t{1}, std::multiplies()), no_choice);
    std::transform(values.begin(), values.end(), codes.begin(), [](double value) {
        return static_cast<std::int8_t>(std::isnan(value) ? no_choice : value);
    });
    H5::DataSet array =
        put_array<std::int8_t>(group, column, shape, H5T_NATIVE_INT8, H5T_NATIVE_INT8, codes);
    put_flags(array, column.choices);
    return array;
}

hobj_ref_t reference_to(const H5::DataSet& array) {
    hobj_ref_t reference = 0;
    check(H5Rcreate(&reference, array.getId(), ".", H5R_OBJECT, -1));
    return reference;
}

}  // namespace

hid_t link_properties() {
    static const hid_t properties = [] {
        const hid_t made = check(H5Pcreate(H5P_LINK_CREATE));
        check(H5Pset_create_intermediate_group(made, 1));
        check(H5Pset_char_encoding(made, H5T_CSET_UTF8));
        return made;
    }();
    return properties;
}

H5::Group make_group(const H5::Group& parent, const std::string& path) {
    static const hid_t group = group_properties();
    return adopt<H5::Group>(
        H5Gcreate2(parent.getId(), path.c_str(), link_properties(), group, H5P_DEFAULT));
}

void put_attribute(const H5::H5Object& object, std::string_view name, std::string_view text) {
    static const hid_t type = [] {
        const hid_t string = check(H5Tcreate(H5T_STRING, H5T_VARIABLE));
        check(H5Tset_cset(string, H5T_CSET_UTF8));
        return string;
    }();
    const std::string terminated(text);
    const char* pointer = terminated.c_str();
    write_attribute(object, name, type, &pointer);
}

void put_attribute(const H5::H5Object& object, std::string_view name, double value) {
    write_attribute(object, name, H5T_NATIVE_DOUBLE, &value);
}

void put_attribute(const H5::H5Object& object, std::string_view name, int value) {
    write_attribute(object, name, H5T_NATIVE_INT, &value);
}

H5::DataSet put_text(const H5::Group& group, const std::string& name, const std::string& text) {
    // The bytes are UTF-8, but Octave refuses the whole file if the type says so.
    const H5::StrType type(H5::PredType::C_S1, text.size() + 1);
    H5::DataSet dataset = group.createDataSet(name, type, H5::DataSpace());
    dataset.write(text.c_str(), type);
    return dataset;
}

void Arrays::add_dimension(const Column& column, Values values) {
    shape_.push_back(std::visit([](auto span) { return span.size(); }, values));
    const H5::DataSet array = put_column(group_, column, {shape_.back()}, values);
    put_fixed_text(array, "CLASS", "DIMENSION_SCALE");
    put_fixed_text(array, "NAME", std::string(column.name));
    scales_.push_back({array, reference_to(array), {}});
}

void Arrays::add_coordinate(const Column& column, Values values) {
    H5::DataSet array = put_column(group_, column, {shape_.back()}, values);
    attach_and_close(array, {&scales_.back(), 1});
    coordinates_.append(coordinates_.empty() ? "" : " ").append(column.name);
}

void Arrays::add(const Column& column, Values values) {
    H5::DataSet array = put_column(group_, column, shape_, values);
    if (!coordinates_.empty()) {
        put_attribute(array, "coordinates", coordinates_);
    }
    attach_and_close(array, scales_);
}

void Arrays::close() {
    static const hid_t type = [] {
        const hid_t user = check(H5Tcreate(H5T_COMPOUND, sizeof(User)));
        check(H5Tinsert(user, "dataset", offsetof(User, dataset), H5T_STD_REF_OBJ));
        check(H5Tinsert(user, "dimension", offsetof(User, dimension), H5T_NATIVE_INT));
        return user;
    }();
    for (Scale& scale : scales_) {
        put_list(scale.array, "REFERENCE_LIST", type, scale.users);
        scale.array.close();
    }
}

// Closing may write, and a destructor would not report its failure.
void Arrays::attach_and_close(H5::DataSet& array, std::span<Scale> scales) {
    static const hid_t type = check(H5Tvlen_create(H5T_STD_REF_OBJ));
    const hobj_ref_t reference = reference_to(array);
    std::vector<hvl_t> dimensions;
    for (Scale& scale : scales) {
        scale.users.push_back({reference, static_cast<int>(dimensions.size())});
        dimensions.push_back({1, &scale.reference});
    }
    put_list(array, "DIMENSION_LIST", type, dimensions);
    array.close();
}

}  // namespace czsweep::hdf5

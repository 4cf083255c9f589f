#include "store/hdf5_objects.hpp"

#include <H5DSpublic.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "store/hdf5_support.hpp"

namespace czsweep::hdf5 {
namespace {

void check(hid_t status) {
    if (status < 0) {
        throw H5::Exception("", "an object could not be written");
    }
}

void put_scalar(const H5::H5Object& object, std::string_view name, const H5::DataType& type,
                const void* value) {
    object.createAttribute(std::string(name), type, H5::DataSpace()).write(type, value);
}

/// Without values, the array reads as NaN and takes no space.
H5::DataSet put_array(const H5::Group& group, const Column& column, const Shape& shape,
                      const H5::DataType& type, const void* values) {
    const H5::DataSpace space(static_cast<int>(shape.size()), shape.data());
    const H5::DSetCreatPropList properties;
    if (values == nullptr && type == H5::PredType::NATIVE_DOUBLE) {
        properties.setFillValue(H5::PredType::NATIVE_DOUBLE, &not_applicable);
    }
    H5::DataSet array = group.createDataSet(std::string(column.name), type, space, properties);
    if (values != nullptr) {
        array.write(values, type);
    }
    put_attribute(array, "long_name", column.long_name);
    put_attribute(array, "units", si_unit(column.dimension));
    return array;
}

void put_flags(const H5::DataSet& array, std::span<const std::string_view> choices) {
    std::vector<std::int8_t> codes(choices.size());
    std::iota(codes.begin(), codes.end(), std::int8_t{0});
    const hsize_t count = codes.size();
    array.createAttribute("flag_values", H5::PredType::NATIVE_INT8, H5::DataSpace(1, &count))
        .write(H5::PredType::NATIVE_INT8, codes.data());
    std::string meanings;
    for (const std::string_view choice : choices) {
        meanings.append(meanings.empty() ? "" : " ").append(choice);
    }
    put_attribute(array, "flag_meanings", meanings);
}

}  // namespace

H5::Group make_group(const H5::Group& parent, const std::string& path) {
    const H5::LinkCreatPropList link;
    link.setCreateIntermediateGroup(true);
    link.setCharEncoding(H5T_CSET_UTF8);
    // A run's parameters fit in its group's header, which saves two indexes for every run.
    const H5::PropList properties(H5P_GROUP_CREATE);
    constexpr unsigned most_attributes = keys.size() + 8;
    check(H5Pset_attr_phase_change(properties.getId(), most_attributes, most_attributes));
    const hid_t id =
        H5Gcreate2(parent.getId(), path.c_str(), link.getId(), properties.getId(), H5P_DEFAULT);
    check(id);
    H5::Group group(id);
    H5Gclose(id);
    return group;
}

void remove_if_present(const H5::Group& parent, const std::string& path) {
    if (parent.nameExists(path)) {
        parent.unlink(path);
    }
}

void put_attribute(const H5::H5Object& object, std::string_view name, std::string_view text) {
    const std::string terminated(text);
    const char* pointer = terminated.c_str();
    const H5::StrType type(H5::PredType::C_S1, H5T_VARIABLE);
    type.setCset(H5T_CSET_UTF8);
    put_scalar(object, name, type, &pointer);
}

void put_attribute(const H5::H5Object& object, std::string_view name, double value) {
    put_scalar(object, name, H5::PredType::NATIVE_DOUBLE, &value);
}

void put_attribute(const H5::H5Object& object, std::string_view name, int value) {
    put_scalar(object, name, H5::PredType::NATIVE_INT, &value);
}

H5::DataSet put_column(const H5::Group& group, const Column& column, const Shape& shape,
                       std::span<const double> values) {
    if (column.choices.empty()) {
        const bool all_nan = std::ranges::all_of(values, [](double x) { return std::isnan(x); });
        return put_array(group, column, shape, H5::PredType::NATIVE_DOUBLE,
                         all_nan ? nullptr : values.data());
    }
    std::vector<std::int8_t> codes(
        std::reduce(shape.begin(), shape.end(), hsize_t{1}, std::multiplies()), no_choice);
    std::transform(values.begin(), values.end(), codes.begin(), [](double value) {
        return static_cast<std::int8_t>(std::isnan(value) ? no_choice : value);
    });
    H5::DataSet array = put_array(group, column, shape, H5::PredType::NATIVE_INT8, codes.data());
    put_flags(array, column.choices);
    return array;
}

H5::DataSet put_integers(const H5::Group& group, const Column& column, const Shape& shape,
                         std::span<const std::uint32_t> values) {
    const std::vector<std::int64_t> wide(values.begin(), values.end());
    return put_array(group, column, shape, H5::PredType::NATIVE_INT64, wide.data());
}

H5::DataSet put_text(const H5::Group& group, const std::string& name, const std::string& text) {
    // The bytes are UTF-8, but Octave refuses the whole file if the type says so.
    const H5::StrType type(H5::PredType::C_S1, text.size() + 1);
    H5::DataSet dataset = group.createDataSet(name, type, H5::DataSpace());
    dataset.write(text.c_str(), type);
    return dataset;
}

void make_scale(const H5::DataSet& scale, std::string_view name) {
    check(H5DSset_scale(scale.getId(), std::string(name).c_str()));
}

void attach_scale(const H5::DataSet& array, const H5::DataSet& scale, std::size_t dimension) {
    check(H5DSattach_scale(array.getId(), scale.getId(), static_cast<unsigned>(dimension)));
}

}  // namespace czsweep::hdf5

#include "store/hdf5_objects.hpp"

#include <H5DSpublic.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "store/hdf5_support.hpp"

namespace czsweep::hdf5 {
namespace {

void check(herr_t status) {
    if (status < 0) {
        throw H5::Exception("", "a dimension scale could not be written");
    }
}

void put_scalar(const H5::H5Object& object, std::string_view name, const H5::DataType& type,
                const void* value) {
    object.createAttribute(std::string(name), type, H5::DataSpace()).write(type, value);
}

H5::DataSet put_array(const H5::Group& group, const Column& column, const Shape& shape,
                      const H5::DataType& type, const void* values) {
    const H5::DataSpace space(static_cast<int>(shape.size()), shape.data());
    H5::DataSet array = group.createDataSet(std::string(column.name), type, space);
    if (space.getSimpleExtentNpoints() > 0) {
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
    const H5::LinkCreatPropList properties;
    properties.setCreateIntermediateGroup(true);
    properties.setCharEncoding(H5T_CSET_UTF8);
    return parent.createGroup(path, properties);
}

void remove_if_present(const H5::Group& parent, const std::string& path) {
    if (parent.nameExists(path)) {
        parent.unlink(path);
    }
}

void put_attribute(const H5::H5Object& object, std::string_view name, std::string_view text) {
    const std::string terminated(text);
    const char* pointer = terminated.c_str();
    put_scalar(object, name, text_type(), &pointer);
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
        return put_array(group, column, shape, H5::PredType::NATIVE_DOUBLE, values.data());
    }
    std::vector<std::int8_t> codes(values.size());
    std::transform(values.begin(), values.end(), codes.begin(), [](double value) {
        return static_cast<std::int8_t>(std::isnan(value) ? no_choice : value);
    });
    H5::DataSet array = put_array(group, column, shape, H5::PredType::NATIVE_INT8, codes.data());
    put_flags(array, column.choices);
    return array;
}

H5::DataSet put_run_numbers(const H5::Group& group, const Shape& shape,
                            std::span<const std::uint32_t> numbers) {
    const std::vector<std::int64_t> wide(numbers.begin(), numbers.end());
    return put_array(group, run_column, shape, H5::PredType::NATIVE_INT64, wide.data());
}

H5::DataSet put_messages(const H5::Group& group, std::span<const char* const> messages) {
    return put_array(group, message_column, {messages.size()}, text_type(), messages.data());
}

H5::DataSet put_text(const H5::Group& group, const std::string& name, const std::string& text) {
    H5::StrType type(H5::PredType::C_S1, text.size() + 1);
    type.setCset(H5T_CSET_UTF8);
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

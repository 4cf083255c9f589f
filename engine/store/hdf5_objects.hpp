/// Groups, attributes and labelled arrays, in forms that h5py, netCDF and Octave all read.
#pragma once

#include <H5Cpp.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "store/columns.hpp"

namespace czsweep::hdf5 {

using Shape = std::vector<hsize_t>;

/// Any groups above it are made too.
H5::Group make_group(const H5::Group& parent, const std::string& path);

void remove_if_present(const H5::Group& parent, const std::string& path);

void put_attribute(const H5::H5Object& object, std::string_view name, std::string_view text);
void put_attribute(const H5::H5Object& object, std::string_view name, double value);
void put_attribute(const H5::H5Object& object, std::string_view name, int value);

/// With `long_name` and `units`. A column of choices becomes int8, with the CF flag attributes.
/// No values stand for all NaN.
H5::DataSet put_column(const H5::Group& group, const Column& column, const Shape& shape,
                       std::span<const double> values);
H5::DataSet put_integers(const H5::Group& group, const Column& column, const Shape& shape,
                         std::span<const std::uint32_t> values);

/// A single string of fixed length, the one kind that Octave reads.
H5::DataSet put_text(const H5::Group& group, const std::string& name, const std::string& text);

/// Makes a one-dimensional array the scale of a dimension of its own name.
void make_scale(const H5::DataSet& scale, std::string_view name);
void attach_scale(const H5::DataSet& array, const H5::DataSet& scale, std::size_t dimension);

}  // namespace czsweep::hdf5

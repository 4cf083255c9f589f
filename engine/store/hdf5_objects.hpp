/// Groups, attributes and labelled arrays, in forms that h5py, netCDF and Octave all read.
#pragma once

#include <H5Cpp.h>

#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "schema/columns.hpp"

namespace czsweep::hdf5 {

using Shape = std::vector<hsize_t>;

/// For a link whose name is UTF-8.
[[nodiscard]] hid_t link_properties();

/// Any groups above it are made too.
H5::Group make_group(const H5::Group& parent, const std::string& path);

void put_attribute(const H5::H5Object& object, std::string_view name, std::string_view text);
void put_attribute(const H5::H5Object& object, std::string_view name, double value);
void put_attribute(const H5::H5Object& object, std::string_view name, int value);

/// A single string of fixed length, the one kind that Octave reads.
H5::DataSet put_text(const H5::Group& group, const std::string& name, const std::string& text);

/// Writes a group's arrays, each with `long_name` and `units`, and ties them to dimension scales.
/// HDF5's own H5DSattach_scale rewrites a scale's list of users for each new one, which would
/// add a third to the time that a history takes.
class Arrays {
public:
    /// A column of choices becomes int8, with the CF flag attributes. No values stand for all NaN.
    using Doubles = std::span<const double>;
    /// Stored as int64.
    using Integers = std::span<const std::uint32_t>;
    using Values = std::variant<Doubles, Integers>;

    /// The group must outlive this.
    explicit Arrays(const H5::Group& group) : group_(group) {}

    /// Adds a dimension, with this array as its scale.
    void add_dimension(const Column& column, Values values);

    /// An auxiliary coordinate, as CF calls it: a further array along the latest dimension.
    void add_coordinate(const Column& column, Values values);

    /// An array that spans all the dimensions.
    void add(const Column& column, Values values);

    /// Completes the scales.
    void close();

private:
    /// An element of a scale's REFERENCE_LIST, in HDF5's specification of dimension scales.
    struct User {
        hobj_ref_t dataset;
        int dimension;
    };
    struct Scale {
        H5::DataSet array;
        hobj_ref_t reference;
        std::vector<User> users;
    };

    static void attach_and_close(H5::DataSet& array, std::span<Scale> scales);

    const H5::Group& group_;
    Shape shape_;
    std::vector<Scale> scales_;
    std::string coordinates_;
};

}  // namespace czsweep::hdf5

/// What the HDF5 reader and writer share. One thread at a time may use HDF5.
#pragma once

#include <H5Cpp.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "store/run_result.hpp"
#include "support/file.hpp"

namespace czsweep::hdf5 {

inline constexpr int format_version = 1;

/// An int8 column's value where the column does not apply.
inline constexpr int no_choice = -1;

/// The 1.8 format, no locks, a small cache, and errors that are thrown and not printed.
[[nodiscard]] H5::FileAccPropList access_properties();

/// "runs/000042".
[[nodiscard]] std::string run_path(RunNumber number);

/// Throws if a call of the C API has failed.
hid_t check(hid_t status);

/// The C++ object for an identifier that the C API has just returned.
template <class Object>
Object adopt(hid_t id) {
    Object object(check(id));
    H5Idec_ref(id);
    return object;
}

/// Throws HDF5's exception, with this fault of the file as its cause, unless the condition holds.
void require(bool condition, const std::string& fault);

[[nodiscard]] int integer_attribute(const H5::H5Object& object, const char* name);
[[nodiscard]] std::string text_attribute(const H5::H5Object& object, const char* name);

[[nodiscard]] std::vector<std::string> names_in(const H5::Group& group);

/// What a member of the group is. A soft or external link is H5O_TYPE_UNKNOWN.
[[nodiscard]] H5O_type_t kind_of(const H5::Group& group, const std::string& name);

/// Starts a series of HDF5 calls; see `last_error`.
void forget_errors();

enum class Activity : std::int8_t { reading, writing };

/// The root cause of the first HDF5 failure since `forget_errors`, in words for the user. A file
/// that is being read is called damaged only if no call to the system has failed.
[[nodiscard]] std::string last_error(const H5::Exception& exception, Activity activity);

/// Calls `work`, and turns HDF5's exceptions into a `FileError`.
template <class Work>
auto guarded(const std::filesystem::path& path, Activity activity, const Work& work) {
    try {
        forget_errors();
        return work();
    } catch (const H5::Exception& exception) {
        throw FileError(path, last_error(exception, activity));
    }
}

}  // namespace czsweep::hdf5

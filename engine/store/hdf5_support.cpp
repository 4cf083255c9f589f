#include "store/hdf5_support.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <system_error>

#include "support/text.hpp"

namespace czsweep::hdf5 {
namespace {

/// HDF5 clears its error stack at the next call, and the destructors that run while an exception
/// travels make such calls. So the cause is noted at the moment of failure.
std::string first_error;

herr_t note_innermost(unsigned depth, const H5E_error2_t* error, void* /*unused*/) {
    if (depth == 0 && first_error.empty() && error->desc != nullptr) {
        first_error = error->desc;
    }
    return 0;
}

herr_t note_error(hid_t stack, void* /*unused*/) {
    return H5Ewalk2(stack, H5E_WALK_UPWARD, note_innermost, nullptr);
}

H5::Attribute scalar_attribute(const H5::H5Object& object, const char* name) {
    H5::Attribute attribute = object.openAttribute(name);
    require(attribute.getSpace().getSimpleExtentNpoints() == 1,
            fmt::format("the attribute {} is not a single value", name));
    return attribute;
}

}  // namespace

H5::FileAccPropList access_properties() {
    H5::FileAccPropList properties;
    // The lower bound sets the format. The upper one admits users' annotations in a later format.
    properties.setLibverBounds(H5F_LIBVER_V18, H5F_LIBVER_LATEST);
    H5Pset_file_locking(properties.getId(), false, true);
    // Without this buffer, a write fails in the call that makes it and not in a destructor.
    properties.setSieveBufSize(0);

    // Cached objects take many times their nominal size, and each run's are used only once.
    H5AC_cache_config_t cache{};
    cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
    H5Pget_mdc_config(properties.getId(), &cache);
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = std::size_t{1} << 18;
    H5Pset_mdc_config(properties.getId(), &cache);
    return properties;
}

std::string run_path(RunNumber number) {
    return fmt::format("runs/{:06}", number);
}

hid_t check(hid_t status) {
    if (status < 0) {
        note_error(H5E_DEFAULT, nullptr);  // A failed iteration does not report its error.
        throw H5::Exception("", "HDF5 gave no reason");
    }
    return status;
}

void require(bool condition, const std::string& fault) {
    if (!condition) {
        forget_errors();
        throw H5::Exception("", fault);
    }
}

int integer_attribute(const H5::H5Object& object, const char* name) {
    int value = 0;
    scalar_attribute(object, name).read(H5::PredType::NATIVE_INT, &value);
    return value;
}

std::string text_attribute(const H5::H5Object& object, const char* name) {
    const H5::Attribute attribute = scalar_attribute(object, name);
    require(attribute.getTypeClass() == H5T_STRING, fmt::format("{} is not text", name));
    std::string text;
    attribute.read(attribute.getStrType(), text);
    return text;
}

std::vector<std::string> names_in(const H5::Group& group) {
    std::vector<std::string> names;
    const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    check(H5Literate(group.getId(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names));
    return names;
}

H5O_type_t kind_of(const H5::Group& group, const std::string& name) {
    H5L_info_t link{};
    check(H5Lget_info(group.getId(), name.c_str(), &link, H5P_DEFAULT));
    if (link.type != H5L_TYPE_HARD) {
        return H5O_TYPE_UNKNOWN;
    }
    const hid_t object = check(H5Oopen(group.getId(), name.c_str(), H5P_DEFAULT));
    const H5I_type_t type = H5Iget_type(object);
    H5Oclose(object);
    if (type == H5I_GROUP) {
        return H5O_TYPE_GROUP;
    }
    return type == H5I_DATASET ? H5O_TYPE_DATASET : H5O_TYPE_NAMED_DATATYPE;
}

void forget_errors() {
    first_error.clear();
    H5Eset_auto2(H5E_DEFAULT, note_error, nullptr);
}

std::string last_error(const H5::Exception& exception, Activity activity) {
    const bool reading = activity == Activity::reading;
    constexpr std::string_view label = "errno = ";
    if (const auto at = first_error.find(label); at != std::string::npos) {
        const int number = std::atoi(first_error.c_str() + at + label.size());
        const bool locking = first_error.starts_with("unable to lock");
        return fmt::format("cannot {}: {}",
                           locking   ? "be locked by HDF5"
                           : reading ? "read"
                                     : "write",
                           std::generic_category().message(number));
    }
    return (reading ? "is damaged: " : "cannot write: ") +
           printable(first_error.empty() ? exception.getDetailMsg() : first_error);
}

}  // namespace czsweep::hdf5

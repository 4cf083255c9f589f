#include "store/access.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

// After sys/xattr.h, with which they would otherwise clash.
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>

#include <algorithm>
#include <cerrno>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "support/bytes.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

constexpr const char* posix_acl = "system.posix_acl_access";
constexpr const char* nfs4_acl = "system.nfs4_acl";
constexpr unsigned read_and_write = ACL_READ | ACL_WRITE;

/// From a tag and a user's or group's number to permissions, in the order that the kernel wants.
using AclKey = std::pair<std::uint16_t, std::uint32_t>;
using Acl = std::map<AclKey, unsigned>;

constexpr auto unnamed = static_cast<std::uint32_t>(ACL_UNDEFINED_ID);
constexpr AclKey owner_entry{ACL_USER_OBJ, unnamed};
constexpr AclKey group_entry{ACL_GROUP_OBJ, unnamed};
constexpr AclKey mask_entry{ACL_MASK, unnamed};
constexpr AclKey others_entry{ACL_OTHER, unnamed};

struct Model {
    std::filesystem::path path;
    struct stat status {};
};

std::optional<Model> model_for(const StorePaths& paths) {
    for (const std::filesystem::path& path : {paths.results, paths.journal}) {
        if (Model model{path}; ::stat(path.c_str(), &model.status) == 0) {
            return model;
        }
    }
    return std::nullopt;
}

/// Empty if the file has none of that name.
std::string extended_attribute(const std::filesystem::path& path, const char* name) {
    std::string value(XATTR_SIZE_MAX, '\0');
    value.resize(std::max<ssize_t>(::getxattr(path.c_str(), name, value.data(), value.size()), 0));
    return value;
}

bool set_extended_attribute(const File& file, const char* name, const std::string& value) {
    return ::fsetxattr(file.descriptor(), name, value.data(), value.size(), 0) == 0;
}

void copy_labels(const Model& model, const File& file) {
    std::string names(XATTR_LIST_MAX, '\0');
    names.resize(std::max<ssize_t>(::listxattr(model.path.c_str(), names.data(), names.size()), 0));
    std::istringstream list(names);
    for (std::string name; std::getline(list, name, '\0');) {
        if (name.starts_with("user.") || name == "security.selinux") {
            set_extended_attribute(file, name.c_str(),
                                   extended_attribute(model.path, name.c_str()));
        }
    }
}

/// A file without an ACL has the three entries of its mode.
Acl acl_of(const Model& model) {
    const unsigned mode = model.status.st_mode;
    Acl acl{{owner_entry, mode >> 6 & 7}, {group_entry, mode >> 3 & 7}, {others_entry, mode & 7}};
    const std::string bytes = extended_attribute(model.path, posix_acl);
    for (std::size_t at = sizeof(posix_acl_xattr_header); at < bytes.size();
         at += sizeof(posix_acl_xattr_entry)) {
        ByteReader reader(std::string_view(bytes).substr(at));
        const auto tag = reader.get<std::uint16_t>();
        const auto permissions = reader.get<std::uint16_t>();
        acl[{tag, reader.get<std::uint32_t>()}] = permissions;
    }
    return acl;
}

bool set_acl(const File& file, const Acl& acl) {
    std::string bytes;
    put<std::uint32_t>(bytes, POSIX_ACL_XATTR_VERSION);
    for (const auto& [key, permissions] : acl) {
        put(bytes, key.first);
        put(bytes, static_cast<std::uint16_t>(permissions));
        put(bytes, key.second);
    }
    return set_extended_attribute(file, posix_acl, bytes);
}

bool is_masked(AclKey key) {
    return key.first == ACL_USER || key.first == ACL_GROUP || key == group_entry;
}

/// The ACL that gives everyone the same access to a file that has another owner or group.
Acl under_new_owners(Acl acl, const struct stat& before, const struct stat& now) {
    const unsigned old_mask = acl.contains(mask_entry) ? acl[mask_entry] : 7;
    unsigned least_of_groups = acl[others_entry];
    for (auto& [key, permissions] : acl) {
        permissions &= is_masked(key) ? old_mask : 7;
        least_of_groups &= key.first == ACL_GROUP || key == group_entry ? permissions : 7;
    }
    if (now.st_uid != before.st_uid) {
        acl[{ACL_USER, before.st_uid}] = acl[owner_entry] & read_and_write;
        acl[owner_entry] |= read_and_write;
    }
    if (now.st_gid != before.st_gid) {
        // The new group's members were others, or in any of the groups.
        acl[{ACL_GROUP, before.st_gid}] |= std::exchange(acl[group_entry], least_of_groups);
    }
    unsigned mask = 0;
    for (const auto& [key, permissions] : acl) {
        mask |= is_masked(key) ? permissions : 0;
    }
    acl[mask_entry] = mask;
    return acl;
}

}  // namespace

std::string copy_access(const StorePaths& paths, const File& file) {
    const std::optional<Model> model = model_for(paths);
    if (!model) {
        return "";
    }
    const struct stat& before = model->status;
    copy_labels(*model, file);
    // Each fails unless this user may give the file to that group or owner. fstat tells.
    [[maybe_unused]] const int regrouped = ::fchown(file.descriptor(), -1, before.st_gid);
    [[maybe_unused]] const int given = ::fchown(file.descriptor(), before.st_uid, -1);
    struct stat now {};
    if (::fstat(file.descriptor(), &now) != 0) {
        throw FileError(file.path(), "read", errno);
    }
    const bool same_group = now.st_gid == before.st_gid;
    const Acl acl = acl_of(*model);
    // This sets the mode too, and replaces any ACL that the file has from its folder.
    if (set_acl(file, same_group && now.st_uid == before.st_uid
                          ? acl
                          : under_new_owners(acl, before, now))) {
        return "";
    }

    // What is left serves a file system that has no POSIX ACLs.
    const std::string name = printable(paths.results.string());
    const std::string nfs4 = extended_attribute(model->path, nfs4_acl);
    if (!nfs4.empty() && same_group && set_extended_attribute(file, nfs4_acl, nfs4)) {
        return "";
    }
    if (!nfs4.empty() || acl.contains(mask_entry)) {
        ::fchmod(file.descriptor(), S_IRUSR | S_IWUSR);
        return name + ": its ACL could not be kept, so only you can open it now";
    }
    if (same_group) {
        ::fchmod(file.descriptor(), before.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
        return "";
    }
    const unsigned common = acl.at(group_entry) & acl.at(others_entry);
    ::fchmod(file.descriptor(), (before.st_mode & S_IRWXU) | common << 3 | common);
    return name +
           ": you are not in its group, so it could not keep that group or the group's access";
}

unsigned creation_mode(const StorePaths& paths) {
    return model_for(paths) ? S_IRUSR | S_IWUSR : File::usual_mode;
}

File create_beside(const StorePaths& paths, const std::filesystem::path& path, int flags) {
    File file(path, flags | O_CREAT | O_EXCL, creation_mode(paths));
    copy_access(paths, file);
    return file;
}

}  // namespace czsweep

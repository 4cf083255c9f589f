/// Annotations are the attributes, arrays and groups that other programs add to a result file.
#pragma once

#include <H5Cpp.h>

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace czsweep::hdf5 {

/// The objects that czsweep writes, which differ in the attributes and members that are its own.
enum class Part : std::int8_t {
    root,
    summary,
    grids,
    grid,
    inputs,
    input,
    definitions,
    definition,
    runs,
    run,
    series,
    array
};

inline constexpr std::array<std::pair<std::string_view, Part>, 9> root_members = {{
    {"summary", Part::summary},
    {"messages", Part::array},
    {"grids", Part::grids},
    {"input", Part::input},
    {"earlier_inputs", Part::inputs},
    {"solver_revision", Part::array},
    {"creeps", Part::definitions},
    {"load_paths", Part::definitions},
    {"runs", Part::runs},
}};

/// Whether a member of /grids is a grid, and not an annotation.
[[nodiscard]] bool is_grid(const H5::Group& grids, const std::string& name);

/// The same for a member of /creeps or /load_paths.
[[nodiscard]] bool is_definition(const H5::Group& parent, const std::string& name);

/// The same for a member of /earlier_inputs.
[[nodiscard]] bool is_earlier_input(const std::string& name);

/// The file's annotations, in words. Those of the runs' histories are left out.
[[nodiscard]] std::vector<std::string> list_annotations(const H5::H5File& file);

/// Keeps annotations while the objects that have them are deleted and written afresh. They wait in
/// the group /displaced_annotations, and stay there if their place is gone or taken.
class AnnotationKeeper {
public:
    /// The file must outlive this.
    explicit AnnotationKeeper(const H5::H5File& file) : file_(file) {}

    /// Call it before the object at `path` is deleted, with all below it. `successor` gives the
    /// path that each of those objects will have next, if that may differ.
    void set_aside(const std::string& path, Part part,
                   const std::function<std::string(const std::string&)>& successor = {});

    /// Call it once the successors exist. It warns of each annotation whose path has changed.
    void put_back(std::vector<std::string>& warnings);

private:
    /// A group that holds the annotations of one object.
    struct Holder {
        std::string path;
        std::string old_home;
        std::string new_home;
        /// For each member, and each of its dimensions, the names of its scales in the same group.
        std::map<std::string, std::vector<std::vector<std::string>>> scales{};
    };

    void put_back(const Holder& holder, std::vector<std::string>& warnings);

    const H5::H5File& file_;
    std::vector<Holder> holders_;
};

}  // namespace czsweep::hdf5

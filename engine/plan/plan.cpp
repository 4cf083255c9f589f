#include "plan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "plan/arguments.hpp"
#include "plan/encoding.hpp"
#include "plan/expand.hpp"
#include "plan/limits.hpp"
#include "plan/read_bytes.hpp"
#include "plan/sweep.hpp"
#include "plan/values.hpp"
#include "support/text.hpp"

namespace czsweep {

using namespace planning;

Run Plan::run(std::size_t number) const {
    const std::uint32_t point = first_points.at(number);
    const auto after = std::partition_point(grids.begin(), grids.end(), [point](const Grid& grid) {
        return grid.first_point <= point;
    });
    const Grid& grid = *std::prev(after);
    return run_at(grid, point - grid.first_point);
}

Plan plan_file(const std::filesystem::path& file, std::span<const std::string> overrides) {
    std::string bytes;
    try {
        bytes = read_bytes(file, limits::file_bytes);
    } catch (const std::system_error& error) {
        throw InputError(printable(file.string()),
                         "cannot read the sweep file: " + error.code().message());
    }
    return plan_text(bytes, file.string(), overrides);
}

Plan plan_text(std::string_view bytes, const std::string& file_name,
               std::span<const std::string> overrides) {
    const std::string shown_name = printable(file_name);
    if (bytes.starts_with("\x89HDF")) {
        throw InputError(shown_name, "this is an HDF5 file; give the sweep file, which is YAML");
    }
    if (bytes.size() > limits::file_bytes) {
        throw InputError(shown_name, fmt::format("the file's size is past the limit of {} MiB; "
                                                 "write long lists as ranges",
                                                 limits::file_mebibytes));
    }
    std::string text = decode_text(bytes, shown_name);
    Documents documents;
    const YamlNode& root = documents.parse({shown_name, text});
    SweepOutline sweep = outline_sweep(root, read_assignments(documents, overrides, "--set "));
    // A pipe has no folder of its own.
    if (std::error_code ignored; std::filesystem::is_regular_file(file_name, ignored)) {
        sweep.folder = std::filesystem::path(file_name).parent_path();
    }
    Plan plan = expand(sweep);
    plan.name = sweep.name.value_or(std::filesystem::path(shown_name).stem().string());
    plan.text = std::move(text);
    return plan;
}

Plan plan_point(std::span<const std::string> assignments) {
    Documents documents;
    const SweepOutline sweep = outline_arguments(documents.scalar({"solve", "", false}),
                                                 read_assignments(documents, assignments, ""));
    for (const std::vector<Setting>& axis : sweep.grids.front().axes) {
        const Key& key = keys[axis.front().key];
        const YamlNode& value = *axis.front().entry.value;
        if (axis.front().key == key_index("sample")) {
            value.fail("solve takes no distribution; write a sweep file for 'czsweep run'");
        }
        if (count_values({key}, value) > 1) {
            value.fail(fmt::format(
                "solve takes one value of {}; for several, write a sweep file for 'czsweep run'",
                key.name));
        }
    }
    Plan plan = expand(sweep);
    plan.name = sweep.name.value_or("solve");
    return plan;
}

}  // namespace czsweep

/// The contents of one entry of `creeps` or `load_paths`. Everything here throws `InputError`.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "plan/document.hpp"
#include "prony/read.hpp"
#include "schema/definitions.hpp"

namespace czsweep::planning {

struct ReadSeries {
    Contents contents;
    std::optional<prony::Moduli> moduli{};  ///< Those of its file, if that has any.
};

/// Times have units if, and only if, the grid that uses them is `physical`. A file that the sweep
/// file names is looked for in `folder`. The terms are sorted, as their order means nothing.
[[nodiscard]] ReadSeries read_series(const YamlNode& series, bool physical,
                                     const std::filesystem::path& folder);

[[nodiscard]] Contents read_load_path(const YamlNode& path, bool physical);

/// Whether an entry that has been read took its terms from a file.
[[nodiscard]] bool is_from_file(const YamlNode& entry);

/// The KEY=VALUE of a `--set` that defines the same series, to the last bit, without any file.
[[nodiscard]] std::string series_override(const std::string& name, const Contents& contents);

}  // namespace czsweep::planning

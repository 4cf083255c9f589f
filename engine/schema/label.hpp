#pragma once

#include <string_view>

#include "schema/dimension.hpp"

namespace czsweep {

/// How a key or a column appears in LaTeX and in plots. Without a symbol it appears by its name.
/// Its display unit is one of the `unit_choices` of its dimension.
struct Label {
    std::string_view title{};   ///< For an axis: "Delay time".
    std::string_view symbol{};  ///< Mathematics that both TeX and Matplotlib read.
    /// For a value in the model's units, the dimension that it has once it is scaled to SI.
    Dimension normalised = Dimension::none;
};

}  // namespace czsweep

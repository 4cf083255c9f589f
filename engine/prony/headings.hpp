/// What the heading of a column, or the label of a constant, says that it holds.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace czsweep::prony {

enum class Meaning : std::int8_t {
    unknown,
    relaxation_time,
    time,  ///< Of a term, or of a point on a measured curve.
    share,
    modulus,
    instantaneous_modulus,
    long_term_modulus,
    creep,  ///< A compliance or a retardation time.
};

/// What a modulus's symbol, E or G, says that it is.
enum class ModulusKind : std::int8_t { unstated, youngs, shear };

struct Heading {
    Meaning meaning = Meaning::unknown;
    ModulusKind kind = ModulusKind::unstated;
    std::string unit{};
};

/// Reads "tau_i", "Relaxation time (s)", "E_i / MPa" and the like.
[[nodiscard]] Heading heading_of(std::string_view cell);

/// The unit in a cell such as "[s]". It is empty for "-" and other ways to say that there is none.
[[nodiscard]] std::string unit_of(std::string_view cell);

}  // namespace czsweep::prony

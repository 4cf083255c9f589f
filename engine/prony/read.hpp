/// Relaxation terms from the files that people have: tables, and ANSYS and Abaqus input.
#pragma once

#include <cstddef>
#include <czsweep/solver.hpp>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "schema/dimension.hpp"

namespace czsweep::prony {

inline constexpr std::size_t most_terms = 200;

/// What the sweep file says about a file of terms. Texts are as typed, and empty if not given.
struct Request {
    std::string file_name;  ///< For messages.
    /// Whether times need a unit, from the file or from `time_unit`. Otherwise they may have none.
    bool is_physical = true;
    std::string time_unit{};
    /// For a table of Young's moduli: "1739 MPa", or a bare number in the table's own unit.
    std::string instantaneous_modulus{};
    std::string long_term_modulus{};
    /// The size in SI of a unit of time or of stress; none if it is not one of that dimension.
    std::function<std::optional<double>(std::string_view unit, Dimension)> unit_in_si{};
};

/// The stiffness that a file states beside its terms, or that follows from them.
struct Moduli {
    double instantaneous = 0;
    double long_term = 0;
    bool in_si = false;     ///< Otherwise the file gives no unit.
    bool is_shear = false;  ///< Otherwise they are Young's moduli.
};

struct Relaxation {
    /// In the file's order, with times in seconds if the request is physical. They are fit for
    /// `to_creep_terms`.
    std::vector<RelaxationTerm> terms;
    std::optional<Moduli> moduli{};
};

/// `text` is UTF-8 with LF line ends, and its contents tell its format. Throws `InputError` with
/// file, line and cause.
[[nodiscard]] Relaxation read_relaxation(std::string_view text, const Request& request);

}  // namespace czsweep::prony

/// A series as a file writes it, whatever the format, and the checks that make terms of it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "prony/cells.hpp"
#include "prony/headings.hpp"
#include "prony/read.hpp"

namespace czsweep::prony {

/// A quantity and its line, which is 0 if it comes from the request.
struct Stated : Quantity {
    std::size_t line = 0;
};

struct WrittenTerm {
    Stated size;  ///< A share, or a modulus.
    Stated time;
};

/// E0, E_inf, G0 or G_inf.
struct StatedModulus : Stated {
    bool is_long_term = false;
    ModulusKind kind = ModulusKind::unstated;
};

struct WrittenSeries {
    std::size_t line = 1;  ///< Of the header or the command that begins the series.
    std::vector<WrittenTerm> terms{};
    bool has_moduli = false;
    ModulusKind kind = ModulusKind::unstated;  ///< Of the terms, if they are moduli.
    std::vector<StatedModulus> constants{};
};

/// Throws an `InputError` for a line of the file, or for the whole file if `line` is 0.
[[noreturn]] void fail_at(const Request& request, std::size_t line, const std::string& cause);

/// The size in SI of a unit that a file writes, in any letter case; none if it is unknown.
[[nodiscard]] std::optional<double> size_of_written_unit(const std::string& unit,
                                                         Dimension dimension,
                                                         const Request& request);

/// The same, but fails for an unknown unit. That of the request, at the line 0, must be exact.
[[nodiscard]] double size_of_unit(const std::string& unit, Dimension dimension, std::size_t line,
                                  const Request& request);

/// Converts units and moduli, and refuses what is not a solid.
[[nodiscard]] Relaxation checked_series(const WrittenSeries& series, const Request& request);

}  // namespace czsweep::prony

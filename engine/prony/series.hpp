/// A series as a file writes it, whatever the format, and the checks that make terms of it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "prony/cells.hpp"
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

struct WrittenSeries {
    std::size_t line = 1;  ///< Of the header or the command that begins the series.
    std::vector<WrittenTerm> terms{};
    bool has_moduli = false;
    std::optional<Stated> instantaneous_modulus{};
    std::optional<Stated> long_term_modulus{};
};

/// Throws an `InputError` for a line of the file, or for the whole file if `line` is 0.
[[noreturn]] void fail_at(const Request& request, std::size_t line, const std::string& cause);

/// Converts units and moduli, and refuses what is not a solid.
[[nodiscard]] std::vector<RelaxationTerm> checked_terms(const WrittenSeries& series,
                                                        const Request& request);

}  // namespace czsweep::prony

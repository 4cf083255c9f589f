/// A seeded mutation fuzzer of the sweep parser. It finds most in a sanitizer build.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace czsweep::testing {

struct FuzzReport {
    std::size_t accepted = 0;
    std::size_t refused = 0;
    std::string fault;  ///< The first broken promise, with its input. Empty if there was none.
};

/// Plans `count` mutated sweeps. Each must give a plan whose runs the solver accepts, or an
/// `InputError` that has a place and is safe to print.
[[nodiscard]] FuzzReport fuzz_sweeps(std::uint64_t seed, std::size_t count);

}  // namespace czsweep::testing

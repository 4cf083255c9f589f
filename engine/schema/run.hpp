/// One row of the results: a value for every key.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "czsweep/solver.hpp"
#include "schema/definitions.hpp"
#include "schema/keys.hpp"

namespace czsweep {

/// `values[i]` belongs to `keys[i]`, and is NaN where that key does not apply. A planned run holds
/// both beta and gamma. One in physical units holds its inputs in SI, and the normalised keys
/// derived from them; under a `stress_rate`, `load` is derived too. Filling `values` from stored
/// columns gives the same run back.
struct Run {
    std::array<double, keys.size()> values = [] {
        std::array<double, keys.size()> all{};
        all.fill(not_applicable);
        return all;
    }();

    [[nodiscard]] double& operator[](KeyIndex key) { return values[key]; }
    [[nodiscard]] double operator[](KeyIndex key) const { return values[key]; }
};

/// Whether the definitions have the run's series and its path, if it has any.
[[nodiscard]] bool is_defined(const Run& run, const Definitions& definitions);

/// What the solver is given. Throws `std::logic_error` unless the run `is_defined`.
[[nodiscard]] Parameters parameters_of(const Run& run, const Definitions& definitions = {});

[[nodiscard]] bool is_physical(const Run& run);
[[nodiscard]] bool is_sampled(const Run& run);
[[nodiscard]] bool has_stress_rate(const Run& run);

[[nodiscard]] bool can_be_sought(KeyIndex key);

/// The key that is `find`. It and all that is derived from it are NaN until its value is found.
[[nodiscard]] std::optional<KeyIndex> sought_key(const Run& run);

/// Whether the run's value of the key was worked out, or found, from its physical keys.
[[nodiscard]] bool is_derived(KeyIndex key, const Run& run);

[[nodiscard]] bool has_sudden_load(const Run& run);

/// What one normalised unit is in SI. All NaN for a run without physical keys, so that products
/// such as `delay_time * time` are NaN too.
struct Scales {
    double time = not_applicable;    ///< The life of an uncracked plate under `stress`, in s.
    double length = not_applicable;  ///< The crack's initial half-length, in m.
    double stress = not_applicable;  ///< The full load, in Pa.
};

[[nodiscard]] Scales scales_of(const Run& run);

/// A 128-bit digest of values. It is cheap to compute and may change between releases, so files
/// store the values and not the digest.
struct Identity {
    std::uint64_t high = 0;
    std::uint64_t low = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
    friend auto operator<=>(const Identity&, const Identity&) = default;
};

/// Equal for runs with the same inputs, which are one row of the results.
[[nodiscard]] Identity run_identity(const Run& run);

/// Equal for runs that give the solver the same parameters. Runs in physical units can differ in
/// their inputs and still share this: solve one, and give its solution to each, with its own
/// scales.
[[nodiscard]] Identity problem_identity(const Run& run);

/// Equal for the runs of a sharing group, between which a `Solver` reuses stationary steps. None
/// for a run that shares with no other.
[[nodiscard]] std::optional<Identity> sharing_identity(const Run& run);

/// Equal where every value is, as given: for a part of a run, such as a position along an axis.
[[nodiscard]] Identity values_identity(const Run& run);

}  // namespace czsweep

template <>
struct std::hash<czsweep::Identity> {
    std::size_t operator()(const czsweep::Identity& identity) const noexcept {
        return identity.low;
    }
};

/// Which keys a grid must have, and which cannot go together.
#pragma once

#include <span>

#include "plan/sweep.hpp"

namespace czsweep::planning {

/// gamma and beta are two ways to give one thing, so they share the slot of beta.
[[nodiscard]] KeyIndex slot_of(KeyIndex key);

/// True for keys of different laws of creep, or of different kinds of load.
[[nodiscard]] bool are_rivals(KeyIndex one, KeyIndex other);

/// A grid is wholly normalised or wholly physical, has no rivals among its keys, and has every key
/// that all its runs require. Throws `InputError`.
void check_keys(std::span<const Setting> settings, const YamlNode& grid);

}  // namespace czsweep::planning

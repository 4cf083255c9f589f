/// From a run's identity to its number.
#pragma once

#include <bit>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "store/run_result.hpp"

namespace czsweep {

/// A hash table in two flat arrays, which spares the node that std::unordered_map allocates for
/// each of millions of runs.
class RunIndex {
public:
    [[nodiscard]] std::size_t size() const { return identities_.size(); }

    [[nodiscard]] std::optional<RunNumber> find(const Identity& identity) const {
        const RunNumber number = slots_[slot_of(identity)];
        return number == vacant ? std::nullopt : std::optional(number);
    }

    /// Gives the identity the next number. If it has one already, `find` keeps to that.
    void append(const Identity& identity) {
        reserve(size() + 1);
        identities_.push_back(identity);
        place(static_cast<RunNumber>(size() - 1));
    }

    void reserve(std::size_t count) {
        if (2 * count > slots_.size()) {
            slots_.assign(std::bit_ceil(2 * count), vacant);
            identities_.reserve(slots_.size() / 2);
            for (RunNumber number = 0; number < size(); ++number) {
                place(number);
            }
        }
    }

private:
    static constexpr RunNumber vacant = std::numeric_limits<RunNumber>::max();

    /// The slot that holds the identity, or else the one where it belongs.
    [[nodiscard]] std::size_t slot_of(const Identity& identity) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t slot = identity.low & mask;
        while (slots_[slot] != vacant && identities_[slots_[slot]] != identity) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    void place(RunNumber number) {
        if (RunNumber& slot = slots_[slot_of(identities_[number])]; slot == vacant) {
            slot = number;
        }
    }

    std::vector<Identity> identities_;
    std::vector<RunNumber> slots_{vacant};  ///< A power of two of them, at most half in use.
};

}  // namespace czsweep

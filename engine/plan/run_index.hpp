/// Numbers runs in order of first appearance.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "schema/run.hpp"

namespace czsweep {

/// A hash table in two flat arrays, a third of the size of a std::unordered_map.
class RunIndex {
public:
    [[nodiscard]] std::size_t size() const { return identities_.size(); }

    /// Runs are mostly looked up in order. A right `guess` spares a jump through memory.
    [[nodiscard]] std::optional<std::uint32_t> find(const Identity& identity,
                                                    std::size_t guess = vacant) const {
        if (guess < size() && identities_[guess] == identity) {
            return static_cast<std::uint32_t>(guess);
        }
        const std::uint32_t number = slots_[slot_of(identity)];
        return number == vacant ? std::nullopt : std::optional(number);
    }

    /// The identity's number, which is the next one if it had none.
    std::uint32_t number_of(const Identity& identity) {
        if (const auto known = find(identity)) {
            return *known;
        }
        append(identity);
        return static_cast<std::uint32_t>(size() - 1);
    }

    /// Gives the identity the next number, even if it has one already.
    void append(const Identity& identity) {
        reserve(size() + 1);
        identities_.push_back(identity);
        place(static_cast<std::uint32_t>(size() - 1));
    }

    void reserve(std::size_t count) {
        if (count + count / 2 >= slots_.size()) {
            slots_.assign(std::bit_ceil(count + count / 2 + 1), vacant);
            identities_.reserve(count);
            for (std::uint32_t number = 0; number < size(); ++number) {
                place(number);
            }
        }
    }

private:
    static constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();

    /// The slot that holds the identity, or else the one where it belongs.
    [[nodiscard]] std::size_t slot_of(const Identity& identity) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t slot = identity.low & mask;
        while (slots_[slot] != vacant && identities_[slots_[slot]] != identity) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    void place(std::uint32_t number) {
        if (std::uint32_t& slot = slots_[slot_of(identities_[number])]; slot == vacant) {
            slot = number;
        }
    }

    std::vector<Identity> identities_;
    std::vector<std::uint32_t> slots_{vacant};  ///< A power of two of them, under 2/3 in use.
};

}  // namespace czsweep

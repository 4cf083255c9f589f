#include "schema/run.hpp"

#include <bit>
#include <cmath>

namespace czsweep {
namespace {

/// The finaliser of SplitMix64: a bijection in which every input bit reaches every output bit.
std::uint64_t scrambled(std::uint64_t x) {
    x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31U);
}

template <class Predicate>
Identity digest(const Run& run, Predicate counts) {
    Identity state;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (counts(keys[i], run[i]) && !std::isnan(run[i])) {
            const auto bits = std::bit_cast<std::uint64_t>(run[i] + 0.0);  // -0 becomes 0
            state.high = scrambled(state.high + state.low + i + 1) ^ bits;
            state.low = scrambled(state.low + state.high);
        }
    }
    return state;
}

}  // namespace

Parameters parameters_of(const Run& run) {
    Parameters parameters;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (keys[i].assign != nullptr && !std::isnan(run[i])) {
            keys[i].assign(parameters, run[i]);
        }
    }
    return parameters;
}

bool in_range(const Run& run) {
    return run[key_index("beta")] < run[key_index("b")];
}

bool is_physical(const Run& run) {
    return !std::isnan(run[key_index("load")]);
}

Scales scales_of(const Run& run) {
    if (!is_physical(run)) {
        return {};
    }
    const double load = run[key_index("load")];
    const double life = run[key_index("reference_time")] *
                        std::pow(run[key_index("sigma0")] / load, run[key_index("b")]);
    return {.time = life, .length = run[key_index("crack_half_length")], .stress = load};
}

// Derived values are left out: their last digit may depend on the machine's pow. So are defaults,
// for a run that was stored before its release had the key.
Identity run_identity(const Run& run) {
    const Role given = is_physical(run) ? Role::physical : Role::normalised;
    return digest(run, [given](const Key& key, double value) {
        return (key.role == Role::direct || key.role == given) && key.default_value != value;
    });
}

Identity problem_identity(const Run& run) {
    return digest(run, [](const Key& key, double /*value*/) {
        return key.role == Role::direct || key.role == Role::normalised;
    });
}

std::optional<Identity> sharing_identity(const Run& run) {
    if (!std::isnan(run[key_index("h")])) {
        return std::nullopt;
    }
    return digest(run, [](const Key& key, double /*value*/) {
        return key.assign != nullptr && !key.spares_stationary_zone;
    });
}

Identity values_identity(const Run& run) {
    return digest(run, [](const Key& /*key*/, double /*value*/) { return true; });
}

}  // namespace czsweep

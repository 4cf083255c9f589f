#include "schema/run.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "schema/scramble.hpp"

namespace czsweep {
namespace {

/// By the choices of `sought`.
constexpr std::array sought_keys = {key_index(sought_names[0]), key_index(sought_names[1]),
                                    key_index(sought_names[2])};

void absorb(Identity& state, std::size_t position, double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value + 0.0);  // -0 becomes 0
    state.high = scrambled(state.high + state.low + position + 1) ^ bits;
    state.low = scrambled(state.low + state.high);
}

template <class Predicate>
Identity digest(const Run& run, Predicate counts) {
    Identity state;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (!std::isnan(run[i]) && counts(i)) {
            absorb(state, i, run[i]);
        }
    }
    return state;
}

bool has_definition(KeyIndex key, const Run& run) {
    return !keys[key].defined_under.empty() && !std::isnan(run[key]);
}

/// Of what the solver is given for some of the keys. A series or a path in seconds is another one
/// for each scale of time.
template <class Predicate>
Identity digest_for_solver(const Run& run, Predicate counts) {
    bool scaled = false;
    Identity state = digest(run, [&](KeyIndex key) {
        const bool defined = has_definition(key, run);
        const bool counted = (keys[key].assign != nullptr || defined) && counts(keys[key]);
        scaled = scaled || (counted && defined && is_physical(run));
        return counted;
    });
    if (scaled) {
        absorb(state, keys.size(), scales_of(run).time);
    }
    return state;
}

}  // namespace

bool is_defined(const Run& run, const Definitions& definitions) {
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (has_definition(i, run) && definitions.find(run[i]) == nullptr) {
            return false;
        }
    }
    return true;
}

Parameters parameters_of(const Run& run, const Definitions& definitions) {
    Parameters parameters;
    for (KeyIndex i = 0; i < keys.size(); ++i) {
        if (keys[i].assign != nullptr && !std::isnan(run[i])) {
            keys[i].assign(parameters, run[i]);
        } else if (has_definition(i, run)) {
            const Definition* definition = definitions.find(run[i]);
            if (definition == nullptr) {
                throw std::logic_error("the contents of a run's series or path are missing");
            }
            definition->assign(parameters, scales_of(run).time);
        }
    }
    return parameters;
}

bool is_physical(const Run& run) {
    return !std::isnan(run[key_index("sigma0")]);
}

bool is_sampled(const Run& run) {
    return !std::isnan(run[key_index("sample")]);
}

bool has_stress_rate(const Run& run) {
    return !std::isnan(run[key_index("stress_rate")]);
}

bool can_be_sought(KeyIndex key) {
    return std::ranges::find(sought_keys, key) != sought_keys.end();
}

std::optional<KeyIndex> sought_key(const Run& run) {
    const double choice = run[key_index("sought")];
    return std::isnan(choice) ? std::nullopt
                              : std::optional(sought_keys.at(static_cast<std::size_t>(choice)));
}

bool is_derived(KeyIndex key, const Run& run) {
    if (keys[key].role == Role::physical) {
        return key == sought_key(run) || (key == key_index("load") && has_stress_rate(run));
    }
    return keys[key].role == Role::normalised && is_physical(run);
}

bool has_sudden_load(const Run& run) {
    return !(run[key_index("t_ramp")] > 0) && !(run[key_index("loading_time")] > 0) &&
           std::isnan(run[key_index("load_path")]);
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
    return digest(run, [&run](KeyIndex key) {
        return keys[key].role != Role::ratio && !is_derived(key, run) &&
               keys[key].default_value != run[key];
    });
}

Identity problem_identity(const Run& run) {
    return digest_for_solver(run, [](const Key& /*key*/) { return true; });
}

std::optional<Identity> sharing_identity(const Run& run) {
    if (!std::isnan(run[key_index("h")])) {
        return std::nullopt;
    }
    return digest_for_solver(run, [](const Key& key) { return !key.spares_stationary_zone; });
}

Identity values_identity(const Run& run) {
    return digest(run, [](KeyIndex /*key*/) { return true; });
}

}  // namespace czsweep

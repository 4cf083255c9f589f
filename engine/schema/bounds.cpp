#include "schema/bounds.hpp"

#include <fmt/format.h>

#include <cmath>

namespace czsweep {
namespace {

/// Of the keys that were given, or of those that were derived.
std::optional<RangeFault> first_fault(const Run& run, bool derived) {
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        if (!keys[key].is_implied && is_derived(key, run) == derived) {
            if (std::optional<std::string> cause = fault_of(keys[key], run[key])) {
                return RangeFault{key, std::move(*cause)};
            }
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<std::string> fault_of(const Key& key, double value) {
    if (std::isnan(value) || !key.choices.empty()) {
        return std::nullopt;
    }
    if (key.assign == nullptr) {
        if ((value > key.above && value <= key.at_most) || key.default_value == value) {
            return std::nullopt;
        }
        if (key.default_value == 0) {
            return fmt::format("{} must be finite and not negative", key.name);
        }
        return key.at_most == Key{}.at_most
                   ? fmt::format("{} must be finite and above {}", key.name, key.above)
                   : fmt::format("{} must be above {} and at most {}", key.name, key.above,
                                 key.at_most);
    }
    // Parameters under which every bound applies and none is at odds with another.
    Parameters probe{.b = std::numeric_limits<double>::max(),
                     .beta = std::numeric_limits<double>::denorm_min(),
                     .material = Material::viscoelastic,
                     .t_end = 0.5};
    if (key.law == Law::power_law) {
        probe.creep_exponent = 1;
    }
    key.assign(probe, value);
    const std::optional<ParameterError> error = check(probe);
    return error ? std::optional(error->cause) : std::nullopt;
}

std::optional<RangeFault> range_fault(const Run& run) {
    if (auto fault = is_sampled(run) ? first_fault(run, false) : std::nullopt) {
        return fault;
    }
    if (!(run[key_index("beta")] < run[key_index("b")])) {
        return RangeFault{key_index("beta"), std::string(beta_not_below_b)};
    }
    if (!is_sampled(run)) {
        return std::nullopt;
    }
    if (const double life = scales_of(run).time; !std::isnan(life) && !std::isnormal(life)) {
        return RangeFault{key_index("load"),
                          "load must give an uncracked life within double precision"};
    }
    return first_fault(run, true);
}

}  // namespace czsweep

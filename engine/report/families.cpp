#include "report/families.hpp"

#include <cmath>
#include <optional>
#include <unordered_map>

namespace czsweep {
namespace {

/// Where NaN only says that a key does not apply, it is not one of the key's values. It is one for
/// the keys that choose a law, in the runs that could have that law.
bool nan_is_value(const Summary& summary, RunNumber run, KeyIndex key) {
    if (key == key_index("creep") || key == key_index("creep_exponent")) {
        return summary.at(run, key_index("material")) ==
               static_cast<double>(Material::viscoelastic);
    }
    return keys[key].scope == Scope::all &&
           (keys[key].law != Law::ramp || key == key_index("stress_rate"));
}

/// NaN for a value that follows from the run's other keys.
double given_value(const Summary& summary, RunNumber run, KeyIndex key) {
    Run origin;  // All that decides which keys are derived.
    for (const KeyIndex source :
         {key_index("sigma0"), key_index("stress_rate"), key_index("sought")}) {
        origin[source] = summary.at(run, source);
    }
    return is_derived(key, origin) ? not_applicable : summary.at(run, key);
}

bool varies(const Summary& summary, std::span<const RunNumber> runs, KeyIndex key) {
    std::optional<double> first;
    for (const RunNumber run : runs) {
        const double value = given_value(summary, run, key);
        if (std::isnan(value) && !nan_is_value(summary, run, key)) {
            continue;
        }
        if (first && value != *first && !(std::isnan(value) && std::isnan(*first))) {
            return true;
        }
        first = value;
    }
    return false;
}

template <class Value>
std::vector<std::vector<RunNumber>> grouped(std::span<const RunNumber> runs,
                                            std::span<const KeyIndex> by, Value value_of) {
    std::vector<std::vector<RunNumber>> groups;
    std::unordered_map<Identity, std::size_t> positions;
    for (const RunNumber run : runs) {
        Run part;
        for (const KeyIndex key : by) {
            part[key] = value_of(run, key);
        }
        const auto [entry, is_new] = positions.try_emplace(values_identity(part), groups.size());
        if (is_new) {
            groups.emplace_back();
        }
        groups[entry->second].push_back(run);
    }
    return groups;
}

}  // namespace

std::vector<std::vector<RunNumber>> group_by(const Summary& summary,
                                             std::span<const RunNumber> runs,
                                             std::span<const KeyIndex> by) {
    return grouped(runs, by, [&](RunNumber run, KeyIndex key) { return summary.at(run, key); });
}

Families families_along(const Summary& summary, std::span<const RunNumber> runs, KeyIndex key) {
    constexpr KeyIndex beta = key_index("beta");
    constexpr KeyIndex gamma = key_index("gamma");
    const auto holding = [&](KeyIndex held) {
        Families families;
        for (KeyIndex other = 0; other < keys.size(); ++other) {
            const bool follows =
                (other == beta || other == gamma) && (other != held || key == beta || key == gamma);
            if (other != key && !follows && varies(summary, runs, other)) {
                families.labels.push_back(other);
            }
        }
        // The load of a stress_rate changes along other keys, and must not split their families.
        families.members = grouped(runs, families.labels, [&](RunNumber run, KeyIndex label) {
            return label == key_index("load") ? given_value(summary, run, label)
                                              : summary.at(run, label);
        });
        return families;
    };
    // Along b, a sweep holds either beta or gamma. The one that it holds gives fewer families.
    Families families = holding(beta);
    if (key == key_index("b")) {
        if (Families other = holding(gamma); other.members.size() < families.members.size()) {
            return other;
        }
    }
    return families;
}

}  // namespace czsweep

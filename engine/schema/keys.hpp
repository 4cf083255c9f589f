/// The table of parameters. Parsing, help, stored columns and reports all follow from its rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "czsweep/solver.hpp"
#include "schema/dimension.hpp"
#include "schema/label.hpp"

namespace czsweep {

/// How a key reaches the solver.
enum class Role : std::int8_t {
    direct,      ///< As it is given.
    normalised,  ///< As it is given, unless physical keys are: then it is derived from them.
    physical,    ///< Through the normalised keys.
    ratio,       ///< Through beta. Only gamma has this role.
};

/// The runs that a key has a bearing on. In other runs its value is NaN.
enum class Scope : std::int8_t { all, viscoelastic, converged_solver };

/// A run has one law of creep and one of loading. The keys of the other laws are NaN in it.
enum class Law : std::int8_t { none, one_term, power_law, series, ramp, path };

[[nodiscard]] constexpr bool is_creep(Law law) {
    return law == Law::one_term || law == Law::power_law || law == Law::series;
}

/// One row of the table. Every value is a double: a number in SI units, the index of a choice, the
/// code of a `Definition`, or NaN.
struct Key {
    std::string_view name{};
    std::array<std::string_view, 2> aliases{"", ""};
    std::string_view column{};  ///< The name of its stored column, if that is an alias.
    std::string_view help{};    ///< A noun phrase, fit for a `long_name`.
    Label label{};
    Role role = Role::direct;
    Scope scope = Scope::all;
    Law law = Law::none;
    Dimension dimension = Dimension::none;
    std::string_view defined_under{};  ///< For a key that takes names: the top-level key with them.
    std::span<const std::string_view> choices{};  ///< Empty for a number.
    std::string_view nan_word{};                  ///< What users write and read for NaN, if any.
    std::optional<double> default_value{};        ///< None: runs in the key's scope require it.
    /// The key acts only after the stationary stage, or apart from its zone, so runs that differ in
    /// it are scheduled together to reuse that stage's steps. In doubt, leave it false.
    bool spares_stationary_zone = false;
    /// Hands a value that is not NaN to the solver. `check` then gives the bounds.
    void (*assign)(Parameters&, double) = nullptr;
    /// The range (above, at_most] of a key that the solver does not see.
    double above = 0;
    double at_most = std::numeric_limits<double>::max();
    /// Outside this range, in SI, a value more likely has the wrong prefix than a real meaning.
    double usual_from = -std::numeric_limits<double>::infinity();
    double usual_to = std::numeric_limits<double>::infinity();
    bool is_implied = false;  ///< It follows from the values of other keys, and is never typed.
    std::string_view only_with{};  ///< Its column exists only where some run has this key.
};

inline constexpr std::array<std::string_view, 2> material_names = {"elastic", "viscoelastic"};
inline constexpr std::array<std::string_view, 2> plane_names = {"stress", "strain"};
inline constexpr std::array<std::string_view, 3> sought_names = {"load", "crack_half_length",
                                                                 "critical_opening"};
inline constexpr std::array<std::string_view, 3> histories_names = {"none", "tips", "full"};

/// In the order of the result columns.
inline constexpr std::array keys = {
    Key{.name = "sample",
        .help = "number of the sample",
        .label = {"Sample", "i"},
        .default_value = not_applicable,
        .is_implied = true,
        .only_with = "sample"},
    Key{.name = "b",
        .help = "exponent of the durability curve",
        .label = {"Durability exponent", "b"},
        .assign = [](Parameters& p, double value) { p.b = value; }},
    Key{.name = "beta",
        .aliases = {"β", "ß"},
        .help = "exponent of damage accumulation",
        .label = {"Damage exponent", R"(\beta)"},
        .assign = [](Parameters& p, double value) { p.beta = value; }},
    Key{.name = "gamma",
        .aliases = {"γ", ""},
        .help = "ratio of beta to b",
        .label = {"Exponent ratio", R"(\gamma)"},
        .role = Role::ratio},
    Key{.name = "material",
        .help = "response of the bulk",
        .choices = material_names,
        .default_value = static_cast<double>(Parameters{}.material),
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.material = static_cast<Material>(value); }},
    Key{.name = "h",
        .help = "time step of the published scheme",
        .label = {"Time step", "h", Dimension::time},
        .nan_word = "auto",
        .default_value = not_applicable,
        .assign = [](Parameters& p, double value) { p.h = value; }},
    Key{.name = "tolerance",
        .help = "relative error that the converged solver aims for",
        .scope = Scope::converged_solver,
        .default_value = Parameters{}.tolerance,
        .assign = [](Parameters& p, double value) { p.tolerance = value; }},
    Key{.name = "delta_c",
        .aliases = {"δ_c", "δc"},
        .help = "critical opening",
        .label = {"Critical opening", R"(\delta_c)"},
        .role = Role::normalised,
        .default_value = Parameters{}.delta_c,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.delta_c = value; }},
    Key{.name = "m",
        .help = "creep strength of the visco-elastic solid",
        .label = {"Creep strength", "m"},
        .role = Role::normalised,
        .scope = Scope::viscoelastic,
        .law = Law::one_term,
        .default_value = Parameters{}.m,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.m = value; }},
    Key{.name = "theta",
        .aliases = {"θ", "ϑ"},
        .help = "time constant of creep (retardation time), not of stress relaxation",
        .label = {"Retardation time", R"(\theta)", Dimension::time},
        .role = Role::normalised,
        .scope = Scope::viscoelastic,
        .law = Law::one_term,
        .default_value = Parameters{}.theta,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.theta = value; }},
    Key{.name = "creep_exponent",
        .help = "exponent p of power-law creep, J(t)/J(0) = 1 + (t/creep_theta)^p",
        .label = {"Creep exponent", "p_J"},
        .scope = Scope::viscoelastic,
        .law = Law::power_law,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.creep_exponent = value; }},
    Key{.name = "creep_theta",
        .help = "time in which power-law creep doubles the compliance",
        .label = {"Creep time", R"(\theta_J)", Dimension::time},
        .role = Role::normalised,
        .scope = Scope::viscoelastic,
        .law = Law::power_law,
        .default_value = Parameters{}.creep_theta,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.creep_theta = value; }},
    Key{.name = "creep",
        .help = "series of creep or relaxation terms",
        .scope = Scope::viscoelastic,
        .law = Law::series,
        .defined_under = "creeps",
        .spares_stationary_zone = true},
    Key{.name = "t_ramp",
        .help = "time over which the load rises from 0",
        .label = {"Loading time", R"(t_\mathrm{ramp})", Dimension::time},
        .role = Role::normalised,
        .law = Law::ramp,
        .default_value = Parameters{}.t_ramp,
        .assign = [](Parameters& p, double value) { p.t_ramp = value; }},
    Key{.name = "load_path",
        .help = "course of the load over time",
        .law = Law::path,
        .defined_under = "load_paths",
        .nan_word = "none",
        .default_value = not_applicable},
    Key{.name = "rupture_length",
        .help = "crack length that counts as rupture",
        .label = {"Rupture length", "a_r", Dimension::length},
        .default_value = Parameters{}.rupture_length,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.rupture_length = value; }},
    Key{.name = "t_end",
        .help = "time at which a run stops short of rupture",
        .label = {"End time", R"(t_\mathrm{end})", Dimension::time},
        .nan_word = "none",
        .default_value = not_applicable,
        .spares_stationary_zone = true,
        .assign = [](Parameters& p, double value) { p.t_end = value; }},

    Key{.name = "sigma0",
        .aliases = {"σ0", "σ_0"},
        .help = "stress that breaks an uncracked sample in the reference time",
        .label = {"Reference strength", R"(\sigma_0)"},
        .role = Role::physical,
        .dimension = Dimension::stress,
        .usual_from = 1e3,
        .usual_to = 2e10},
    Key{.name = "reference_time",
        .help = "life of an uncracked sample under sigma0",
        .label = {"Reference time", "t_0"},
        .role = Role::physical,
        .dimension = Dimension::time},
    Key{.name = "sought",
        .help = "key whose value is found from target_life",
        .role = Role::physical,
        .choices = sought_names,
        .default_value = not_applicable,
        .is_implied = true,
        .only_with = "sought"},
    Key{.name = "target_life",
        .help = "life for which load, crack_half_length or critical_opening is to be found",
        .label = {"Target life", R"(t_\mathrm{target})"},
        .role = Role::physical,
        .dimension = Dimension::time,
        .default_value = not_applicable,
        .only_with = "sought"},
    Key{.name = "load",
        .help = "remote tensile stress",
        .label = {"Load", "q"},
        .role = Role::physical,
        .dimension = Dimension::stress,
        .usual_from = 1e3,
        .usual_to = 1e10},
    Key{.name = "loading_time",
        .help = "time over which the load rises from 0",
        .label = {"Loading time", R"(\hat t_\mathrm{ramp})"},
        .role = Role::physical,
        .law = Law::ramp,
        .dimension = Dimension::time,
        .default_value = 0},
    Key{.name = "stress_rate",
        .help = "rate of a load that rises without end",
        .label = {"Stress rate", R"(\dot q)"},
        .role = Role::physical,
        .law = Law::ramp,
        .dimension = Dimension::stress_rate},
    Key{.name = "crack_half_length",
        .help = "initial half-length of the crack",
        .label = {"Crack half-length", "a_0"},
        .role = Role::physical,
        .dimension = Dimension::length,
        .usual_from = 1e-8,
        .usual_to = 50},
    Key{.name = "critical_opening",
        .help = "crack tip opening at which the crack grows",
        .label = {"Critical opening", R"(\hat\delta_c)"},
        .role = Role::physical,
        .dimension = Dimension::length,
        .usual_from = 1e-10,
        .usual_to = 0.1},
    Key{.name = "youngs_modulus",
        .help = "instantaneous Young's modulus",
        .label = {"Young's modulus", "E"},
        .role = Role::physical,
        .dimension = Dimension::stress,
        .usual_from = 1e5,
        .usual_to = 1.5e12},
    Key{.name = "poisson_ratio",
        .help = "Poisson's ratio",
        .label = {"Poisson's ratio", R"(\nu)"},
        .role = Role::physical,
        .above = -1,
        .at_most = 0.5},
    Key{.name = "plane",
        .help = "plane stress or plane strain",
        .role = Role::physical,
        .choices = plane_names,
        .default_value = 0},
    Key{.name = "viscosity",
        .help = "shear viscosity of the standard linear solid",
        .label = {"Viscosity", R"(\eta)"},
        .role = Role::physical,
        .scope = Scope::viscoelastic,
        .law = Law::one_term,
        .dimension = Dimension::viscosity,
        .usual_from = 1e6},
    Key{.name = "retardation_time",
        .aliases = {"relaxation_time", ""},
        .column = "relaxation_time",
        .help = "time constant of creep (retardation time), not of stress relaxation",
        .label = {"Retardation time", R"(\tau)"},
        .role = Role::physical,
        .scope = Scope::viscoelastic,
        .law = Law::one_term,
        .dimension = Dimension::time},
    Key{.name = "creep_time",
        .help = "time in which power-law creep doubles the compliance",
        .label = {"Creep time", R"(\tau_J)"},
        .role = Role::physical,
        .scope = Scope::viscoelastic,
        .law = Law::power_law,
        .dimension = Dimension::time},
};

/// A position in `keys`. Positions may change between releases: files store names.
using KeyIndex = std::size_t;

/// The position of a key, by name or alias.
[[nodiscard]] constexpr std::optional<KeyIndex> find_key(std::string_view name) {
    for (KeyIndex i = 0; i < keys.size() && !name.empty(); ++i) {
        if (name == keys[i].name || name == keys[i].aliases[0] || name == keys[i].aliases[1]) {
            return i;
        }
    }
    return std::nullopt;
}

/// `key_index("beta")`. A name that is not in the table does not compile.
[[nodiscard]] consteval KeyIndex key_index(std::string_view name) {
    return find_key(name).value();
}

}  // namespace czsweep

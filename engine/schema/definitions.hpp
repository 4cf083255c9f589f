/// Named creep series and load paths.
///
/// A run refers to one by its code, a digest of its contents that is the value of the key `creep`
/// or `load_path`. So runs are matched by contents, and the name is only what people see.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "czsweep/solver.hpp"
#include "schema/keys.hpp"

namespace czsweep {

/// Codes and journals depend on these values, so a new one goes last.
enum class Form : std::int8_t { creep_terms, relaxation_terms, load_path };

struct FormNames {
    std::string_view name;
    KeyIndex key;  ///< The key that refers to such a definition.
    std::string_view time;
    std::string_view time_help;
    std::string_view value;
    std::string_view value_help;
};

/// By `Form`.
inline constexpr std::array forms = {
    FormNames{"creep_terms", key_index("creep"), "theta", "retardation time", "strength",
              "compliance of the term, as a share of the instantaneous one"},
    FormNames{"relaxation_terms", key_index("creep"), "tau", "relaxation time", "share",
              "modulus of the term, as a share of the instantaneous one"},
    FormNames{"load_path", key_index("load_path"), "time", "time", "load",
              "share of the run's load"},
};

/// The terms of a series, or the corners of a path, as they were given.
struct Contents {
    Form form = Form::creep_terms;
    bool in_seconds = false;  ///< Otherwise the times are normalised.
    std::vector<double> times{};
    std::vector<double> values{};  ///< One for each time.
};

/// A whole number below 2^48, which is the same on every machine and in every release.
[[nodiscard]] double code_of(const Contents& contents);

class Definition {
public:
    /// Throws `std::invalid_argument` for relaxation terms that no solid has.
    Definition(std::string name, Contents contents);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const Contents& contents() const { return contents_; }
    [[nodiscard]] const FormNames& form() const;
    [[nodiscard]] double code() const { return code_; }

    /// Hands it to the solver, for a run whose unit of time is `time_scale` seconds.
    void assign(Parameters& parameters, double time_scale) const;

private:
    std::string name_;
    Contents contents_;
    double code_;
    std::vector<CreepTerm> creep_terms_;  ///< In the contents' unit of time.
};

/// Holds no two definitions with one code.
class Definitions {
public:
    /// The latest come last.
    [[nodiscard]] const std::vector<Definition>& all() const { return all_; }

    /// Null if there is none.
    [[nodiscard]] const Definition* find(double code) const;

    /// Makes these the latest, in place of any with the same contents. True if anything changed.
    bool add(std::span<const Definition> latest);

    /// The name to show, which no other definition for its key has. The latest of each name has
    /// that name, and those before it are NAME_1, NAME_2, ... by age. An unknown code is "#CODE".
    [[nodiscard]] std::string label(double code) const;

private:
    std::vector<Definition> all_;
    std::vector<std::string> labels_;  ///< One for each.
};

}  // namespace czsweep

/// One run of the cohesive zone model: parameters in, solution out.
///
/// Lengths are in units of the crack's initial half-length, stresses in units of the load, and
/// times in units of the life of an uncracked plate under that load, held from t = 0.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace czsweep {

/// Rises with every change that alters a solver's numbers, so that stored runs can be told apart.
inline constexpr int solver_revision = 2;

/// The value of a result that does not apply to a run.
inline constexpr double not_applicable = std::numeric_limits<double>::quiet_NaN();

enum class Material : std::int8_t { elastic, viscoelastic };

/// One term of J(t) / J(0) = 1 + sum strength (1 - exp(-t / theta)).
struct CreepTerm {
    double strength;
    double theta;

    bool operator==(const CreepTerm&) const = default;
};

/// One term of E(t) / E(0) = 1 - sum share (1 - exp(-t / tau)).
struct RelaxationTerm {
    double share;
    double tau;
};

/// The creep terms of the same solid, by rising theta. Shares must not be negative and must sum to
/// less than 1, and times must be positive; otherwise it throws `std::invalid_argument`.
[[nodiscard]] std::vector<CreepTerm> to_creep_terms(std::vector<RelaxationTerm> terms);

/// A corner of a load path, which is linear between corners and constant after the last.
struct LoadPoint {
    double time;
    double load;

    bool operator==(const LoadPoint&) const = default;
};

struct Parameters {
    double b = not_applicable;     ///< Exponent of the durability curve, above 0.
    double beta = not_applicable;  ///< Exponent of damage accumulation, between 0 and b.
    Material material = Material::elastic;
    std::optional<double> h{};      ///< Step of the published scheme; none: the converged solver.
    double tolerance = 1e-4;        ///< Relative error that the converged solver aims for.
    double delta_c = 0.238;         ///< Critical opening; infinity keeps the crack stationary.
    double m = 5;                   ///< Creep strength of the visco-elastic solid, 0 or above.
    double theta = 1;               ///< The time constant of its creep.
    double rupture_length = 20;     ///< Crack length that counts as rupture; may be infinite.
    std::optional<double> t_end{};  ///< Stop here if rupture has not come.

    // Other creep for the visco-elastic solid, in place of `m` and `theta`; converged solver only.
    std::vector<CreepTerm> creep_terms{};    ///< A series, if it is not empty.
    std::optional<double> creep_exponent{};  ///< p in J(t) / J(0) = 1 + (t / creep_theta)^p.
    double creep_theta = 1;

    // A load that is not sudden; converged solver only.
    double t_ramp = 0;                   ///< The load rises from 0 to 1 over this time.
    std::vector<LoadPoint> load_path{};  ///< If not empty, it starts at t = 0 and never falls.

    bool operator==(const Parameters&) const = default;
};

/// How much of a run's course to keep. Each level holds all that the one before it holds.
enum class Histories : std::int8_t { none, tips, full };

struct Options {
    Histories histories = Histories::tips;
    /// Polled on the calling thread, at least every few milliseconds. True abandons the run.
    std::function<bool()> should_stop{};
};

/// The tips over time, as columns of equal length. The first row is at t = 0, one is at the delay
/// time, and the last is at `rupture_length` or `t_end`. Time never falls, but it may repeat: at a
/// jump, and where a step is shorter than the rounding of t.
struct History {
    std::vector<double> time;
    std::vector<double> crack_tip;
    std::vector<double> cz_tip;
    std::vector<double> cz_length;
    std::vector<double> opening;
    std::vector<double> tip_stress;
    std::vector<double> crack_speed;       ///< da/dt; infinite in a jump.
    std::vector<double> stress_intensity;  ///< q sqrt(pi a), for the load q at that time.
};

/// Stress and opening along the zone, one row per (time, x), sorted by time and then by x.
struct ZoneProfiles {
    std::vector<double> time;
    std::vector<double> x;
    std::vector<double> stress;
    std::vector<double> opening;
};

/// Stress over time at points that the zone's tip has passed, one row per (x, time), sorted by x
/// and then by time.
struct PointHistories {
    std::vector<double> x;
    std::vector<double> time;
    std::vector<double> stress;
};

enum class Outcome : std::int8_t {
    ok,       ///< Solved; `message` may hold a caution.
    failed,   ///< No result; `message` gives the cause and the remedy.
    stopped,  ///< No result, because `Options::should_stop` asked for it.
};

/// Unless the outcome is `ok`, every result is `not_applicable` and the histories are empty. If the
/// plate comes within the tolerance of its uncracked life, `message` says so, the times are given,
/// the histories end there, and what is not known by then of the zone and the jump is
/// `not_applicable`.
struct Solution {
    Outcome outcome = Outcome::failed;
    std::string message;
    std::int64_t steps = 0;

    double delay_time = not_applicable;
    double rupture_time = not_applicable;
    double cz_length_at_delay = not_applicable;  ///< Just before any jump.
    double cz_length_max = not_applicable;
    double crack_jump = not_applicable;  ///< a(t_d+) - 1; converged solver only.
    /// p in sigma ~ (distance)^-p at the zone's tip; 0 for gamma <= 1/2.
    double tip_exponent = not_applicable;

    // Estimated relative errors; converged solver only.
    double delay_time_error = not_applicable;
    double rupture_time_error = not_applicable;
    double cz_length_at_delay_error = not_applicable;

    History history;                 ///< From `Histories::tips` on.
    ZoneProfiles zone_profiles;      ///< With `Histories::full`.
    PointHistories point_histories;  ///< With `Histories::full`.

    // More estimated errors; converged solver only.
    double cz_length_max_error = not_applicable;  ///< Relative.
    double crack_jump_error = not_applicable;     ///< Absolute, as the jump can be 0.

    double delay_load = not_applicable;    ///< The load at the delay time.
    double rupture_load = not_applicable;  ///< The load at the rupture time.
};

/// A parameter that no solver accepts.
struct ParameterError {
    std::string parameter;  ///< The member's name, such as "delta_c".
    std::string cause;      ///< A full clause that names the parameter and what it must be.
};

/// The first parameter that is out of bounds or at odds with another, if there is one.
[[nodiscard]] std::optional<ParameterError> check(const Parameters& parameters);

/// Solves one run. Safe to call from several threads at once. A failure, bad parameters included,
/// is reported in the solution and not thrown. The results do not depend on `options.histories`.
[[nodiscard]] Solution solve(const Parameters& parameters, const Options& options = {});

/// Solves runs one after another, for one thread. A crack that stands does not depend on the
/// material or on `delta_c`, so converged runs in a row with the same `b`, `beta` and `tolerance`
/// share work on that stage. The solutions are those of `solve`, to the last bit.
class Solver {
public:
    Solver();
    Solver(Solver&& other) noexcept;
    Solver& operator=(Solver&& other) noexcept;
    ~Solver();

    [[nodiscard]] Solution solve(const Parameters& parameters, const Options& options = {});

private:
    struct Memory;
    std::unique_ptr<Memory> memory_;
};

/// A rough cost of `solve`, in seconds on a current core, for ordering and balancing work. It is
/// cheap, and depends on the parameters alone.
[[nodiscard]] double estimated_cost(const Parameters& parameters);

}  // namespace czsweep

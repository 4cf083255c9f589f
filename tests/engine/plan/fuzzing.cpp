#include "fuzzing.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "plan/complete.hpp"
#include "plan/plan.hpp"
#include "schema/bounds.hpp"
#include "support/text.hpp"

namespace czsweep::testing {
namespace {

constexpr std::array<std::string_view, 7> seeds = {
    "name: tables\ngrid:\n  b: 4\n  beta: [3, 2, 1, 2/3]\n  material: [elastic, viscoelastic]\n"
    "  h: 4e-4\nhistories: tips\n",
    "base: &base {b: [3, 4], m: 2}\ngrids:\n  one:\n    <<: *base\n    β: &list [1, 2]\n"
    "    zip: [b, beta]\n  'two':\n    b: [*list, 5]\n    gamma: {from: 0.1, to: 0.5, step: 0.2}\n",
    "# steps\ngrid:\n  b: 2\n  beta:\n  - 1\n  - 3\n  delta_c: [0.2, .inf]\n  t_end: 0.5\n"
    "  h: [auto, {from: 1e-2, to: 1e-4, count: 3, spacing: log}]\n",
    "grid:\n  b: 18.5\n  beta: 4\n  material: viscoelastic\n  sigma0: 58.1 N/mm^2\n"
    "  reference_time: 1 h\n  load: {from: 20 MPa, to: 5 ksi, count: 2}\n"
    "  crack_half_length: 1/8 in\n  critical_opening: 1.6 µm\n  youngs_modulus: 3.1 GPa\n"
    "  poisson_ratio: 0.35\n  plane: strain\n  viscosity: 2e7 MPa·s\n  relaxation_time: 9 hr\n",
    "creeps:\n  a: {creep_terms: [[0.1, 1e-4], [2, 1]]}\n  b: {relaxation_terms: [[0.2, 3], [0.3, "
    "9]]}\n"
    "load_paths: {up: [[0, 0.6], [0.02, 0.6], [0.03, 1]]}\n"
    "grid: {b: 4, beta: 2, material: viscoelastic, creep: [a, b], load_path: [none, up]}\n",
    "grid:\n  b: 9\n  gamma: 0.5\n  material: viscoelastic\n  sigma0: 58 MPa\n  reference_time: 1 "
    "h\n"
    "  stress_rate: 2 MPa/min\n  crack_half_length: 1 mm\n  critical_opening: 2 um\n"
    "  youngs_modulus: 3 GPa\n  poisson_ratio: 0.3\n  creep_exponent: 0.2\n  creep_time: 9 h\n",
    "grid:\n  b: {distribution: normal, mean: 9, sd: 5}\n  samples: 8\n  seed: 3\n"
    "  gamma: {distribution: loguniform, from: 0.1, to: 2}\n  load: find\n  target_life: 9 h\n"
    "  sigma0: {distribution: weibull, scale: 58 MPa, shape: 9}\n  reference_time: 1 h\n"
    "  crack_half_length: {distribution: lognormal, median: 1 mm, sd_log: 1}\n"
    "  critical_opening: 2 um\n  youngs_modulus: 3 GPa\n  poisson_ratio: 0.3\n",
};

constexpr std::array<std::string_view, 48> fragments = {
    "[",       "]",           "{",     "}",        ",",     ": ",     "- ",         "? ",
    "\n",      "\n  ",        "\t",    "\r",       "#",     "'",      "\"",         "\\",
    "&a ",     "*a",          "*base", "<<: ",     "---\n", "...\n",  "!!",         "|\n",
    ">",       "%YAML 1.2\n", "~",     "0",        "-",     ".",      "/",          "e308",
    "e-307",   "inf",         ".nan",  "auto",     "zip: ", "^",      "(",          ")",
    " since ", "lg(re ",      "²",     "\xff\xfe", "\xc2",  "\u202e", "\"\\e\\0\"", " ",
};

constexpr std::array<std::string_view, 12> numbers = {
    "0",     "1",    "3",     "9",      "-1",     "1/7",
    "0.999", "1e-9", "1e300", "3e-308", "5e-324", "98765432109876543210"};

class Mutator {
public:
    explicit Mutator(std::uint64_t seed) : random_(seed) {}

    std::size_t below(std::size_t bound) { return random_() % bound; }

    std::string mutated(std::string_view original) {
        std::string text(original);
        for (std::size_t edits = 1 + below(2) * below(6); edits > 0; --edits) {
            const std::size_t at = below(text.size() + 1);
            const std::size_t kind = below(8);
            if (kind >= 5) {  // Keeps the syntax, so as to reach the arithmetic behind it.
                const std::size_t digit =
                    std::min(text.find_first_of("0123456789", at), text.size());
                text.replace(digit, 1, numbers.at(below(numbers.size())));
                continue;
            }
            text.erase(at, kind == 0 ? below(20) : below(2));
            if (kind == 1) {
                text.insert(at, 1, static_cast<char>(below(256)));
            } else if (kind == 2) {
                const std::string_view other = seeds.at(below(seeds.size()));
                const std::size_t start = below(other.size());
                text.insert(at, other.substr(start, below(40)));
            } else if (kind > 2) {
                text.insert(at, fragments.at(below(fragments.size())));
            }
        }
        return text;
    }

private:
    std::mt19937_64 random_;
};

void require(bool holds, const char* promise) {
    if (!holds) {
        throw std::logic_error(promise);
    }
}

void check_plan(const Plan& plan, const std::vector<std::string>& overrides) {
    require(plan.size() > 0, "a plan has runs");
    for (std::size_t i = 0; i < plan.size(); i += 1 + plan.size() / 50) {
        const Run run = plan.run(i);
        require(
            !in_range(run) || !check(parameters_of(planning::with_stand_in(run), plan.definitions)),
            "the solver accepts every run");
    }
    for (const Grid& grid : plan.grids) {
        require(printable(grid.name) == grid.name, "names are printable");
        require(grid.runs.back() < plan.size(), "grids refer to runs of the plan");
    }
    for (const std::string& warning : plan.warnings) {
        require(printable(warning) == warning, "warnings are printable");
    }
    require(plan_text(plan.text, "again", overrides).first_points == plan.first_points,
            "the stored text gives the same plan");
}

/// True if the sweep is accepted.
bool try_sweep(const std::string& text, const std::vector<std::string>& overrides) {
    Plan plan;
    try {
        plan = plan_text(text, "fuzz.yaml", overrides);
    } catch (const InputError& error) {
        const std::string message = error.what();
        require(message.starts_with("fuzz.yaml:") || message.starts_with("--set "),
                "an error has a place");
        require(printable(message) == message, "errors are printable");
        return false;
    }
    check_plan(plan, overrides);
    return true;
}

}  // namespace

FuzzReport fuzz_sweeps(std::uint64_t seed, std::size_t count) {
    constexpr std::array<std::string_view, 4> arguments = {
        "b=5,6,7", "gamma={from:1/4,to:0.5,count:2}", "load=[4 kN/cm**2]", "viscosity=2 N s mm-2"};
    Mutator mutator(seed);
    FuzzReport report;
    for (std::size_t i = 0; i < count && report.fault.empty(); ++i) {
        std::string text(seeds.at(mutator.below(seeds.size())));
        std::vector<std::string> overrides;
        if (mutator.below(5) == 0) {
            overrides.push_back(mutator.mutated(arguments.at(mutator.below(arguments.size()))));
        } else {
            text = mutator.mutated(text);
        }
        try {
            ++(try_sweep(text, overrides) ? report.accepted : report.refused);
        } catch (const std::exception& error) {
            report.fault = printable(error.what()) + " fails for: " + printable(text) +
                           (overrides.empty() ? "" : " --set " + printable(overrides.front()));
        }
    }
    return report;
}

}  // namespace czsweep::testing

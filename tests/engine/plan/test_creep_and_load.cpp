#include <array>
#include <cmath>

#include "planning.hpp"

namespace czsweep::testing {
namespace {

const std::string solid = "grid: {b: 4, beta: 2, material: viscoelastic, ";

/// Its uncracked life is 16 h under 30 MPa.
const std::string plate =
    "grid: {b: 4, beta: 2, material: viscoelastic, sigma0: 60 MPa, reference_time: 1 h, "
    "crack_half_length: 0.1 mm, critical_opening: 1 um, youngs_modulus: 3 GPa, poisson_ratio: "
    "0.3, ";

Parameters parameters_at(const Plan& plan, std::size_t run = 0) {
    return parameters_of(plan.run(run), plan.definitions);
}

std::string with_series(const std::string& series, const std::string& grid = solid) {
    return "creeps:\n  s: " + series + "\n" + grid + "creep: s}";
}

std::string with_path(const std::string& path) {
    return "load_paths:\n  p: " + path + "\ngrid: {b: 4, beta: 2, load_path: p}";
}

TEST_CASE(
    "one relaxation term gives theta = tau / (1 - g) and s = g / (1 - g), in each run's time") {
    const Plan plan = planned(
        with_series("{relaxation_terms: [[0.75, 2 h]]}", plate + "load: [30 MPa, 60 MPa], "));
    for (const auto& [run, life_in_hours] : {std::pair(0U, 16.0), std::pair(1U, 1.0)}) {
        const std::vector<CreepTerm> terms = parameters_at(plan, run).creep_terms;
        REQUIRE(terms.size() == 1);
        CHECK(terms[0].strength == doctest::Approx(3));
        CHECK(terms[0].theta == doctest::Approx(8 / life_in_hours));
        CHECK(std::isnan(plan.run(run)[key_index("m")]));
    }
}

TEST_CASE("a series of zeros does not creep") {
    const Parameters parameters =
        parameters_at(planned(with_series("{relaxation_terms: [[0, 1]]}")));
    CHECK(parameters.creep_terms.empty());
    CHECK(parameters.m == 0);
}

TEST_CASE("physical times of creep and loading are divided by the uncracked life") {
    const Plan plan = planned(
        plate + "load: 30 MPa, creep_exponent: 0.3, creep_time: 4 h, loading_time: [0, 2 h]}");
    CHECK(column(plan, "t_ramp") == Doubles{0, 0.125});
    CHECK(parameters_at(plan).creep_theta == 0.25);
    CHECK(parameters_at(plan).creep_exponent == 0.3);
    const Plan stepped =
        planned("load_paths: {p: [[0, 0.5], [8 h, 1]]}\n" + plate + "load: 30 MPa, load_path: p}",
                {"material=elastic"});
    CHECK(parameters_at(stepped).load_path == std::vector<LoadPoint>{{0, 0.5}, {0.5, 1}});
}

TEST_CASE("a stress rate is a ramp that just breaks the uncracked plate") {
    // For b = 4 and beta = 2, gamma B(beta + 1, gamma) = 8/15.
    const Plan plan = planned(plate + "stress_rate: [1 MPa/min, 2 MPa/s]}", {"material=elastic"});
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const Run run = plan.run(i);
        const double t_ramp = run[key_index("t_ramp")];
        CHECK(t_ramp == doctest::Approx(225.0 / 64).epsilon(1e-11));
        CHECK(scales_of(run).stress / (t_ramp * scales_of(run).time) ==
              doctest::Approx(run[key_index("stress_rate")]).epsilon(1e-11));
    }
}

TEST_CASE("runs are matched by the contents of a series, whatever its name, order and units") {
    const auto identity = [](const std::string& name, const std::string& terms) {
        return run_identity(planned("creeps: {" + name + ": {" + terms + "}}\n" + plate +
                                    "load: 30 MPa, creep: " + name + "}")
                                .run(0));
    };
    const Identity first = identity("a", "creep_terms: [[0.1, 1 min], [0.5, 2 h]]");
    CHECK(first == identity("b", "creep_terms: [[1/2, 7200 s], [0.1, 60 s]]"));
    CHECK(first != identity("a", "creep_terms: [[0.1, 1 min], [0.5, 2.0001 h]]"));
    CHECK(first != identity("a", "relaxation_terms: [[0.1, 1 min], [0.5, 2 h]]"));
}

TEST_CASE(
    "plates that differ only in their scale of time share no work under a timed series or path") {
    const std::string plates = plate + "load: 30 MPa, ";
    const Strings scales = {"reference_time=1h,2h"};
    const Plan creeping = planned(with_series("{creep_terms: [[1, 1 h]]}", plates), scales);
    CHECK(problem_identity(creeping.run(0)) != problem_identity(creeping.run(1)));
    CHECK(sharing_identity(creeping.run(0)) == sharing_identity(creeping.run(1)));
    const Plan loaded = planned("load_paths: {p: [[0, 0], [1 h, 1]]}\n" + plates + "load_path: p}",
                                {scales[0], "material=elastic"});
    CHECK(problem_identity(loaded.run(0)) != problem_identity(loaded.run(1)));
    CHECK(sharing_identity(loaded.run(0)) != sharing_identity(loaded.run(1)));
}

TEST_CASE("creep has no bearing on elastic runs, and a path of none is the sudden load") {
    const std::string two = "creeps: {a: {creep_terms: [[1, 1]]}, b: {creep_terms: [[2, 1]]}}\n" +
                            solid + "creep: [a, b]}";
    CHECK(planned(two, {"material=elastic,viscoelastic"}).size() == 3);
    const Plan elastic = planned(two, {"material=elastic", "h=1e-3"});
    CHECK(identities(elastic) == identities(planned("grid: {b: 4, beta: 2, h: 1e-3}")));
    check_message(elastic.warnings.at(0), "sweep.yaml:2:", "creep has no effect");
    CHECK(identities(planned("grid: {b: 4, beta: 2, load_path: none}")) ==
          identities(planned("grid: {b: 4, beta: 2, t_ramp: 0}")));
}

TEST_CASE("an override or a grid's own key takes the place of another kind of creep") {
    const Plan overridden = planned(solid + "m: 2}", {"creep_exponent=0.5"});
    CHECK(parameters_at(overridden).creep_exponent == 0.5);
    check_message(overridden.warnings.at(0), "--set", "takes the place of m");
    const Plan merged = planned("all: &all {m: 2}\n" + solid + "<<: *all, creep_exponent: 0.5}");
    CHECK(identities(merged) == identities(overridden));
}

TEST_CASE("a t_end past 1 and the tested range follow the load") {
    CHECK(planned("grid: {b: 4, beta: 2, t_ramp: 3, t_end: 2}").warnings.empty());
    const std::string tested =
        "tested: {from: 25 MPa, to: 40 MPa}\nload_paths: {p: [[0, 0], [1 h, 1.5]]}\n";
    const Plan plan =
        planned(tested + plate + "load: [20 MPa, 30 MPa], load_path: p}", {"material=elastic"});
    check_message(plan.warnings.at(0), "sweep.yaml:1:1", "in 1 of 2 runs (up to 45 MPa)");
}

TEST_CASE("bad series, paths and mixtures of laws are refused with their place and cause") {
    const std::string loaded = plate + "load: 30 MPa, ";
    std::string many = "[0.001, 1]";
    for (int term = 0; term < 200; ++term) {
        many += ", [0.001, 1]";
    }
    const std::vector<std::array<std::string, 3>> cases = {
        {with_series("{relaxation_terms: [[0.7, 1], [0.3, 2]]}"), "2:36", "sum of g reaches 1"},
        {with_series("{creep_terms: [[-0.1, 1]]}"), "2:22", "not negative"},
        {with_series("{creep_terms: [[0.1, 0]]}"), "2:27", "theta must be above 0"},
        {with_series("{creep_terms: [[0.1, 1 s]]}"), "2:27", "in a normalised sweep"},
        {with_series("{creep_terms: [[0.1, 1]]}", loaded), "2:27", "'1' has no unit"},
        {with_series("{creep_terms: [" + many + "]}"), "2:", "201 terms"},
        {with_series("{creep_terms: [0.1, 1]}"), "2:21", "must be a pair"},
        {with_series("{creep_terms: [[0,1, 1]]}"), "2:21", "decimal comma"},
        {with_series("{creep_term: [[0.1, 1]]}"), "2:7", "did you mean 'creep_terms'"},
        {with_series("[[0.1, 1]]"), "2:6", "a series must have"},
        {with_series("{relaxation_terms: {file: absent.csv}}"), "2:32", "cannot read absent.csv"},
        {with_series("{relaxation_terms: {file: a.csv, time_unit: m}}", loaded), "2:50",
         "is a length"},
        {with_series("{creep_terms: [[1, 1]]}", solid + "h: 1e-3, "), "3:", "needs h: auto"},
        {with_series("{creep_terms: [[1, 1]]}", solid + "m: 2, "), "3:", "one kind of creep"},
        {"creeps: {mine: {}}\n" + solid + "creep: mien}", "2:", "did you mean 'mine'"},
        {solid + "creep: [[0.1, 1]]}", "1:", "under the top-level key 'creeps'"},
        {solid + "creep_theta: 2}", "1:", "needs creep_exponent"},
        {solid + "creep_exponent: 1.5}", "1:", "at most 1"},
        {loaded + "creep_exponent: 0.5}", "1:", "creep_time is required"},
        {with_path("[[0, 1], [1, 0.5]]"), "2:15", "no law for unloading"},
        {with_path("[[0, 0.5], [1, 0.5], [1, 1]]"), "2:27", "a duration"},
        {with_path("[[0, 0.5], [2, 0.5], [1, 1]]"), "2:27", "must rise"},
        {with_path("[[1, 1]]"), "2:7", "start at the time 0"},
        {with_path("[[0, 0], [1, 0]]"), "2:15", "never rises"},
        {solid + "t_ramp: 0.1, h: 1e-3}", "1:", "t_ramp needs h: auto"},
        {solid + "t_ramp: 0.1, load_path: none}", "1:", "one kind of load"},
        {loaded + "stress_rate: 1 MPa/s}", "1:", "one kind of load"},
        {loaded + "loading_time: -1 s}", "1:", "not negative"},
        {loaded + "t_ramp: 1}", "1:", "loading_time in its place"},
        {plate + "stress_rate: 1 MPa}", "1:", "a stress per time"},
    };
    for (const auto& [text, place, cause] : cases) {
        check_message(refusal(text), "sweep.yaml:" + place, cause);
    }
    check_message(refusal(plate + "stress_rate: 1 MPa/s, h: 1e-3}", {"material=elastic"}),
                  "sweep.yaml:1:", "stress_rate needs h: auto");
}

}  // namespace
}  // namespace czsweep::testing

#include <cmath>

#include "planning.hpp"

using namespace czsweep;
using namespace czsweep::testing;
using doctest::Approx;

namespace {

const std::string elastic = R"(grid:
  b: 18.5
  beta: 4
  sigma0: 58.1 MPa
  reference_time: 1 h
  load: 51.6 MPa
  crack_half_length: 0.1 mm
  critical_opening: 0.0016 mm
  youngs_modulus: 3100 MPa
  poisson_ratio: 0.35
)";
const std::string pmma = elastic + R"(  material: viscoelastic
  viscosity: 2e7 MPa s
  relaxation_time: 3.23e4 s
)";

}  // namespace

TEST_CASE("the paper's PMMA data give its normalised parameters") {
    const Plan plan = planned(pmma);
    const Run run = plan.run(0);
    const Parameters parameters = parameters_of(run);
    CHECK(std::abs(scales_of(run).time / 3600 - 8.979) < 0.5e-3);
    CHECK(std::abs(parameters.delta_c - 0.24031) < 0.5e-5);
    CHECK(std::abs(parameters.m - 1.856) < 0.5e-3);
    CHECK(std::abs(parameters.theta - 0.9992) < 0.5e-4);
    CHECK(scales_of(run).length == 1e-4);
    CHECK(run[key_index("viscosity")] == 2e13);
    CHECK(plan.warnings.empty());
}

TEST_CASE("delta_c is the opening over 4 q a / E', with E' = E / (1 - nu^2) in plane strain") {
    const Doubles delta_c = column(planned(elastic, {"plane=stress,strain"}), "delta_c");
    const double expected = 0.0016 * 3100 / (4 * 51.6 * 0.1);
    CHECK(delta_c.at(0) == Approx(expected).epsilon(1e-11));
    CHECK(delta_c.at(1) == Approx(expected / (1 - 0.35 * 0.35)).epsilon(1e-11));
}

TEST_CASE("units are read as engineers type them, to the same double") {
    const auto all_equal = [](std::string_view key, const Strings& spellings, double si) {
        for (const std::string& spelling : spellings) {
            CAPTURE(spelling);
            CHECK(values_of(key, spelling) == Doubles{si});
        }
    };
    all_equal("load",
              {"51.6 MPa", "51.6MPa", "51.6 N/mm^2", "51.6N/mm2", "51.6 N/mm²", "0.0516 GPa",
               "516 bar", "5.16e7Pa", "51.6 N mm-2", "51.6 MN/m**2", "51.6\u00a0MPa"},
              51.6e6);
    all_equal("critical_opening", {"0.0016 mm", "1.6 um", "1.6µm", "1.6 μm", "1.6 microns"},
              1.6e-6);
    all_equal("crack_half_length", {"1/2 in", "12.7 mm"}, 0.0127);
    all_equal("reference_time", {"24 h", "24hr", "24 hrs", "1 day", "1d", "1440 min"}, 86400);
    all_equal("viscosity",
              {"2e7 MPa s", "2e7MPa·s", "2e7 MPa⋅s", "2e7 MPa*s", "2e7 MPa.s", "2e7 MPas",
               "2e7 MPa · s", "2e7 N s/mm^2", "2e14 poise"},
              2e13);
    CHECK(values_of("load", "1 ksi").at(0) ==
          Approx(4448.2216152605 / (0.0254 * 0.0254)).epsilon(1e-14));
    CHECK(values_of("youngs_modulus", "0.45 Msi").at(0) ==
          Approx(values_of("youngs_modulus", "450 ksi").at(0)).epsilon(1e-14));
    CHECK(values_of("load", "{from: 500 kPa, to: 0.0011 GPa, step: 0.3 MPa}") ==
          Doubles{5e5, 8e5, 11e5});
}

TEST_CASE("a bad unit is refused with the key and what it takes") {
    const auto refused = [](const std::string& assignment, const std::string& cause) {
        check_message(refusal(pmma, {assignment}), "--set", cause);
    };
    refused("load=50", "load must be a stress, in a unit such as MPa");
    refused("load=[50 MPa, 60]", "'60' has no unit");
    refused("load={from: 1 MPa, to: 2 MPa, step: 1}", "'1' has no unit");
    refused("load=50 mm", "'50 mm' is a length");
    refused("load=50 N", "another dimension");
    refused("load=50 Mpa", "did you mean 'MPa'?");
    refused("load=51,6 MPa", "decimal comma");
    refused("load=1 500 MPa", "without spaces");
    refused("load=-5 MPa", "above 0, but found -5 MPa");
    refused("load=inf", "finite");
    refused("load=1e-20 Pa", "beyond double precision");
    refused("reference_time=1 h 30", "not a known unit");
    refused("reference_time=2 Hz", "must be a time");
    refused("viscosity=2e7 MPa", "must be a viscosity");
    refused("poisson_ratio=0.6", "at most 0.5");
    refused("t_end=5 h", "without a unit");
    refused("delta_c=0.2", "delta_c cannot be mixed with physical keys such as sigma0");
}

TEST_CASE("a hint never offers a unit of another size") {
    const auto hint = [](const std::string& assignment) {
        const std::string message = refusal(pmma, {assignment});
        REQUIRE(message != "accepted");
        const std::size_t at = message.find("did you mean");
        return at == std::string::npos ? "" : message.substr(at);
    };
    CHECK(hint("youngs_modulus=0.45 msi") == "did you mean 'Msi'?");
    CHECK(hint("load=50 KPa") == "did you mean 'kPa'?");
    CHECK(hint("load=50 PSI") == "did you mean 'psi'?");
    CHECK(hint("viscosity=2e7 Kpa.s") == "did you mean 'kPa s'?");
    CHECK(hint("reference_time=5 Min") == "did you mean 'min'?");
    CHECK(hint("load=50 Gsi").empty());
    CHECK(hint("load=50 N/cm^3").empty());
    CHECK(hint("viscosity=2e7 Mpa d").empty());
}

TEST_CASE("a missing physical key is named") {
    check_message(refusal("grid: {b: 4, beta: 1, load: 5 MPa}"), "sweep.yaml:1:1",
                  "sigma0, reference_time, crack_half_length");
    check_message(refusal(elastic + "  material: [elastic, viscoelastic]"), "sweep.yaml:11:3",
                  "viscosity is required");
}

TEST_CASE("a likely slip of a prefix gets a warning") {
    check_message(planned(pmma, {"youngs_modulus=3100 mPa"}).warnings.at(0), "--set",
                  "youngs_modulus = 3.1 Pa is unusually small");
    check_message(planned(pmma, {"crack_half_length=0.1 Mm"}).warnings.at(0), "--set", "large");
}

TEST_CASE("creep constants without a visco-elastic material get a warning each") {
    const Plan plan = planned(elastic + "  viscosity: 2e7 MPa s\n  relaxation_time: 3.23e4 s\n");
    REQUIRE(plan.warnings.size() == 2);
    check_message(plan.warnings[0], "sweep.yaml:11:3: viscosity", "set material to viscoelastic");
    check_message(plan.warnings[1], "sweep.yaml:12:3: relaxation_time", "has no effect");
}

TEST_CASE("points that normalise alike share a problem and keep their own scales") {
    const Plan plan =
        planned(elastic, {"load=[10 MPa, 30 MPa]", "crack_half_length=[0.7 mm, 2.1 mm]"});
    REQUIRE(plan.size() == 4);
    CHECK(problem_identity(plan.run(1)) == problem_identity(plan.run(2)));
    CHECK(problem_identity(plan.run(0)) != problem_identity(plan.run(1)));
    CHECK(scales_of(plan.run(1)).time / scales_of(plan.run(2)).time == Approx(std::pow(3, 18.5)));
    CHECK(plan.grids[0].axes[4].coordinates[0].key == key_index("load"));
    CHECK(plan.grids[0].axes[4].coordinates[0].values == Doubles{1e7, 3e7});

    CHECK(planned(pmma, {"material=elastic", "viscosity=[1 GPa s, 2 GPa s]"}).size() == 1);
}

TEST_CASE("a column is shown in a unit that reads back to the same size") {
    const auto shown = [](std::string_view key, const Doubles& values) {
        const DisplayUnit unit = readable_unit(keys.at(find_key(key).value()).dimension, values);
        CHECK(values_of(key, "1 " + std::string(unit.name)).at(0) == unit.in_si);
        return std::string(unit.name);
    };
    CHECK(shown("load", {2e7, not_applicable, 5e7}) == "MPa");
    CHECK(shown("youngs_modulus", {2e11}) == "GPa");
    CHECK(shown("crack_half_length", {1e-4, 1e-3}) == "mm");
    CHECK(shown("critical_opening", {1.6e-6}) == "um");
    CHECK(shown("reference_time", {20}) == "s");
    CHECK(shown("reference_time", {32325}) == "h");
    CHECK(shown("reference_time", {1e12}) == "year");
    CHECK(shown("viscosity", {2e13}) == "MPa s");
}

TEST_CASE("the shipped PMMA sweep plans without a warning") {
    const Plan plan = plan_file(PROJECT_DIR "/sweeps/pmma.yaml");
    CHECK(plan.warnings.empty());
    CHECK(is_physical(plan.run(0)));
}

TEST_CASE("loads outside the tested range bring one warning, and its ends are inside") {
    const std::string sweep = elastic + "tested: {from: 45 MPa, to: 0.06 GPa}\n";
    CHECK(planned(sweep, {"load=45MPa,60MPa"}).warnings.empty());
    CHECK(identities(planned(sweep)) == identities(planned(elastic)));
    const Strings warnings = planned(sweep, {"load=30MPa,40MPa,50MPa,70MPa"}).warnings;
    REQUIRE(warnings.size() == 1);
    check_message(warnings[0], "sweep.yaml:",
                  "45 MPa to 60 MPa in 3 of 4 runs (down to 30 MPa and up to 70 MPa)");
    CHECK(planned(elastic + "tested: {from: 60 MPa, to: 45 MPa}").warnings.empty());
    check_message(planned("tested: {from: 1 MPa, to: 2 MPa}\ngrid: {b: 4, beta: 2}").warnings.at(0),
                  "sweep.yaml:1:1", "tested has no effect");
}

TEST_CASE("a bad tested range is refused at its place") {
    const auto refused = [](const std::string& range) {
        return refusal("tested: " + range + "\n" + elastic);
    };
    check_message(refused("[45 MPa, 60 MPa]"), "sweep.yaml:1:9", "must be a map");
    check_message(refused("{from: 45 MPa}"), "sweep.yaml:1:9", "lacks 'to'");
    check_message(refused("{from: 45 MPa, too: 60 MPa}"), "sweep.yaml:1:24", "unknown key 'too'");
    check_message(refused("{from: 45, to: 60 MPa}"), "sweep.yaml:1:16", "unit");
    check_message(refused("{from: 45 mm, to: 60 MPa}"), "sweep.yaml:1:16", "stress");
    check_message(refused("{from: 0 MPa, to: 60 MPa}"), "sweep.yaml:1:16", "above 0");
    check_message(refused("{from: [1 MPa], to: 60 MPa}"), "sweep.yaml:1:16", "one stress");
    check_message(refused("{from: 45,5 MPa, to: 60 MPa}"), "sweep.yaml:1:19", "comma");
    check_message(refusal(elastic + "  tested: 1"), "sweep.yaml:", "top level");
}

TEST_CASE("a key of the user's own that holds an anchor may still be named tested") {
    CHECK(column(planned("tested: &t [1, 2]\ngrid: {b: 4, beta: *t}"), "beta") == Doubles{1, 2});
}

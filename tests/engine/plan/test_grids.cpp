#include <cmath>
#include <fstream>
#include <iterator>
#include <random>
#include <set>

#include "planning.hpp"

using namespace czsweep;
using namespace czsweep::testing;

TEST_CASE("a grid is the product of its keys, the last varying fastest") {
    const Plan plan = planned("grid: {b: [4, 5], beta: [1, 2, 2/3]}");
    CHECK(column(plan, "b") == Doubles{4, 4, 4, 5, 5, 5});
    CHECK(column(plan, "beta") == Doubles{1, 2, 2.0 / 3, 1, 2, 2.0 / 3});
    CHECK(plan.name == "sweep");
    CHECK(plan.histories == Histories::tips);
    CHECK(plan.grids.at(0).name == "grid");
    CHECK(plan.warnings.empty());
}

TEST_CASE("every key reaches the solver, and the rest take its defaults") {
    const Parameters given = parameters_of(
        plan_point(Strings{"b=4", "β=1.5", "material=Visco-Elastic", "h=1e-3", "delta_c=0.1", "m=2",
                           "theta=3", "rupture_length=7", "t_end=0.25"})
            .run(0));
    CHECK(Doubles{given.b, given.beta, given.h.value(), given.delta_c, given.m, given.theta,
                  given.rupture_length,
                  given.t_end.value()} == Doubles{4, 1.5, 1e-3, 0.1, 2, 3, 7, 0.25});
    CHECK(given.material == Material::viscoelastic);

    const Run run = plan_point(Strings{"b=4", "gamma=1/4", "material=viscoelastic"}).run(0);
    CHECK(Doubles{run[key_index("beta")], run[key_index("tolerance")], run[key_index("delta_c")],
                  run[key_index("m")], run[key_index("theta")],
                  run[key_index("rupture_length")]} == Doubles{1, 1e-4, 0.238, 5, 1, 20});
    CHECK(!parameters_of(run).h);
    CHECK(!parameters_of(run).t_end);
}

TEST_CASE("keys that do not apply are NaN and make no new run") {
    const Plan plan = planned(
        "grid: {b: 4, beta: 2, material: [elastic, viscoelastic], m: [1, 2], h: [auto, 1e-3],"
        " tolerance: [1e-3, 1e-5]}");
    CHECK(plan.size() == 9);
    CHECK(plan.grids[0].runs ==
          std::vector<std::uint32_t>{0, 1, 2, 2, 0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8});
    CHECK(std::isnan(plan.run(0)[key_index("m")]));
    CHECK(std::isnan(plan.run(2)[key_index("tolerance")]));
    CHECK(std::isnan(plan.run(0)[key_index("load")]));
    CHECK(std::isnan(scales_of(plan.run(0)).time));
}

TEST_CASE("a key that bears on no run brings one warning, with its place and the remedy") {
    const auto warns = [](const std::string& lines, const std::string& cause) {
        const Plan plan = planned("grid:\n  b: 4\n  beta: 2\n" + lines);
        REQUIRE(plan.warnings.size() == 1);
        check_message(plan.warnings[0], "sweep.yaml:4:3: ", cause);
    };
    warns("  m: 10", "set material to viscoelastic");
    warns("  θ: [1, 2]\n  material: elastic", "theta has no effect");
    warns("  tolerance: 1e-3\n  h: [0.1, 0.2]", "set h to auto");
    warns("  rupture_length: 5\n  delta_c: inf\n  t_end: 0.5", "give a finite delta_c");
    check_message(plan_point(Strings{"b=4", "beta=2", "m=10"}).warnings.at(0),
                  "'m=10': ", "m has no effect");
}

TEST_CASE("a key that grids share is unused only if none of them uses it") {
    const auto warnings = [](const std::string& second_grid, const Strings& overrides = {}) {
        return planned("defaults: &all {b: 4, beta: 2, m: 3}\ngrids:\n  x: {<<: *all}\n  y: " +
                           second_grid,
                       overrides)
            .warnings;
    };
    CHECK(warnings("{<<: *all, material: viscoelastic}", {"theta=2"}).empty());
    CHECK(warnings("{<<: *all, material: viscoelastic, m: 7}").empty());
    CHECK(warnings("{<<: *all, b: 5}").size() == 1);
    check_message(warnings("{b: 4, beta: 2, material: viscoelastic}").at(0),
                  "sweep.yaml:1:", "m has no effect");
    // The second grid adds no run, but its key is in effect.
    CHECK(planned("grids:\n  x: {b: 4, beta: 2, material: viscoelastic}\n"
                  "  y: {b: 4, beta: 2, material: viscoelastic, m: 5}")
              .warnings.empty());
}

TEST_CASE("a t_end that can stop no run brings one warning, which gives its unit") {
    const std::string text = "grid:\n  b: 4\n  beta: 2\n  t_end: ";
    const Plan plan = planned(text + "[none, 0.5, 1, 100]");
    REQUIRE(plan.warnings.size() == 1);
    check_message(plan.warnings[0], "sweep.yaml:4:3: t_end = 1 ", "life of an uncracked plate");
    CHECK(planned(text + "[none, 0.999]").warnings.empty());
}

TEST_CASE("a point shared by two grids is one run, and an axis holds each value once") {
    const Plan plan = planned(
        "grids:\n  one: {b: [3, 3.0, 4], beta: 1}\n  ../=two: {gamma: [0.5, 0.25], b: 4, h: auto}");
    CHECK(plan.grids[0].axes[0].coordinates[0].values == Doubles{3, 4});
    CHECK(plan.grids[1].name == "../=two");
    CHECK(plan.grids[1].runs == std::vector<std::uint32_t>{2, 1});
    CHECK(column(plan, "beta") == Doubles{1, 1, 2});
}

TEST_CASE("zip advances keys together along one axis") {
    const Plan plan =
        planned("grid: {b: [4, 5], h: [0.1, 0.2], beta: {from: 1, to: 2, step: 1}, zip: [β, b]}");
    CHECK(plan.grids[0].axes.size() == 2);
    CHECK(column(plan, "b") == Doubles{4, 4, 5, 5});
    CHECK(column(plan, "beta") == Doubles{1, 1, 2, 2});

    const Plan two = planned(
        "grid: {b: [4, 4], beta: [1, 2], h: [0.1, 0.2], t_end: [none, 1], "
        "zip: [[b, beta], [h, t_end]]}");
    CHECK(column(two, "h") == Doubles{0.1, 0.2, 0.1, 0.2});
}

TEST_CASE("gamma gives the run of the matching beta, and beta the typed gamma") {
    std::mt19937 random(1);
    for (int i = 0; i < 500; ++i) {
        const auto b = 1 + random() % 4000;
        const auto gamma = 1 + random() % 9999;
        const std::string b_text = "b=" + std::to_string(b);
        // Decimals in turn with fractions.
        const auto b_scale = i % 2 == 0 ? 100U : 3U;
        const auto gamma_scale = i % 2 == 0 ? 10000U : 11U;
        const auto top = i % 2 == 0 ? gamma : 1 + gamma % 10;
        const auto over = [](auto n) { return "/" + std::to_string(n); };
        const Run by_gamma = plan_point(Strings{b_text + over(b_scale),
                                                "gamma=" + std::to_string(top) + over(gamma_scale)})
                                 .run(0);
        const Run by_beta =
            plan_point(Strings{b_text + over(b_scale),
                               "beta=" + std::to_string(b * top) + over(b_scale * gamma_scale)})
                .run(0);
        CAPTURE(b);
        CAPTURE(top);
        REQUIRE(values_identity(by_gamma) == values_identity(by_beta));
    }
}

TEST_CASE("points with beta >= b stay in the plan, with one warning") {
    const Plan plan = planned("grid:\n  b: [2, 4]\n  beta: [1, 2, 3]\n");
    CHECK(plan.size() == 6);
    CHECK(in_range(plan.run(0)));
    CHECK(!in_range(plan.run(1)));
    REQUIRE(plan.warnings.size() == 1);
    check_message(plan.warnings[0], "sweep.yaml:3:3", "2 of 6");
    CHECK(!in_range(planned("grid: {b: 0.3, gamma: [0.5, 1]}").run(1)));
}

TEST_CASE("--set replaces or adds a key in every grid") {
    const std::string text =
        "name: a\ngrids:\n  x: {b: [4, 5], beta: [1, 2], zip: [b, beta]}\n  y: {b: 8, gamma: 0.5}";
    const Plan plan = planned(text, {"gamma=0.25", "h=0.1,0.2", "histories=full", "name=c, d"});
    CHECK(column(plan, "beta") == Doubles{1, 1, 1.25, 1.25, 2, 2});
    CHECK(column(plan, "h") == Doubles{0.1, 0.2, 0.1, 0.2, 0.1, 0.2});
    CHECK(plan.histories == Histories::full);
    CHECK(plan.name == "c, d");
    CHECK(plan.text == text);
    CHECK(column(planned(text, {"b={from:10,to:20,step:10}"}), "beta") == Doubles{1, 2, 5, 10});
}

TEST_CASE("a run keeps its identity in a changed sweep, and differs from every other") {
    const Plan before = planned("grid: {b: 4, beta: 2}");
    const Plan after = planned("grid: {delta_c: [0.1, 0.238], m: 9, gamma: 1/2, b: 4.0}");
    CHECK(identities(after).at(1) == identities(before).at(0));

    const Plan large = planned(
        "grid: {b: {from: 2, to: 41, step: 1}, beta: {from: 1, to: 40, step: 1}, "
        "material: viscoelastic, m: [1, 2, 3], theta: [1, 2, 3]}");
    const std::vector<Identity> all = identities(large);
    CHECK(std::set(all.begin(), all.end()).size() == 40 * 40 * 9);
}

TEST_CASE("runs share stationary steps only if their standing cracks have the same zone") {
    const auto group = [](const std::string& assignment) {
        return sharing_identity(
            planned("grid: {b: 4, beta: 2, material: viscoelastic}", {assignment}).run(0));
    };
    const auto usual = group("b=4");
    REQUIRE(usual.has_value());
    for (const char* apart : {"delta_c=0.1", "m=2", "theta=3", "material=elastic", "t_end=0.5",
                              "rupture_length=3", "gamma=0.5"}) {
        CHECK_MESSAGE(group(apart) == usual, apart);
    }
    for (const char* acting : {"b=5", "beta=1", "tolerance=1e-3"}) {
        CHECK_MESSAGE(group(acting) != usual, acting);
    }
    CHECK_FALSE(group("h=1e-3").has_value());
}

TEST_CASE("a filter matches the values of runs, and takes any column") {
    CHECK(values_of("beta", "0, 2/3") == Doubles{0, 2.0 / 3});
    CHECK(values_of("material", "viscoelastic,elastic") == Doubles{1, 0});
    CHECK(std::isnan(values_of("h", "AUTO").at(0)));
    CHECK(values_of("load", "[5e7, 50MPa]") == Doubles{5e7, 5e7});
    CHECK(parse_values(Key{.name = "run"}, "1,2,3", "") == Doubles{1, 2, 3});
}

TEST_CASE("the help names every key that can be typed") {
    const std::string help = describe_keys();
    for (const Key& key : keys) {
        CHECK((help.find("  " + std::string(key.name) + " ") == std::string::npos) ==
              key.is_implied);
    }
    CHECK(help.find("(default auto)") != std::string::npos);
}

TEST_CASE("the sweeps in the manual plan to the runs that it describes") {
    std::vector<std::size_t> sizes;
    for (const char* page :
         {PROJECT_DIR "/docs/sweep-file.md", PROJECT_DIR "/docs/physical-units.md"}) {
        std::ifstream file(page);
        const std::string text(std::istreambuf_iterator<char>(file), {});
        const std::string fence = "```yaml\n";
        for (std::size_t at = 0; (at = text.find(fence, at)) != std::string::npos;) {
            at += fence.size();
            sizes.push_back(planned(text.substr(at, text.find("```", at) - at)).size());
        }
    }
    CHECK(sizes == std::vector<std::size_t>{10, 22, 2});
}

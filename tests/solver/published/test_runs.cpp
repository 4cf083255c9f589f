// How a run of the published scheme ends, fails and is priced.
#include <algorithm>
#include <random>
#include <thread>
#include <vector>

#include "published/limits.hpp"
#include "published/stepper.hpp"
#include "runs.hpp"

using namespace czsweep;
using namespace czsweep::test;

namespace {

void check_fails(const Parameters& p, const std::string& cause, const std::string& remedy) {
    const Solution solution = solve(p);
    INFO(solution.message);
    CHECK(solution.outcome == Outcome::failed);
    CHECK(mentions(solution, cause));
    CHECK(mentions(solution, remedy));
    CHECK(std::isnan(solution.delay_time));
    CHECK(solution.history.time.empty());
}

void check_history(const Parameters& p, const Solution& solution) {
    const History& history = solution.history;
    CHECK(history.time.front() == 0);
    CHECK(std::ranges::is_sorted(history.time));
    CHECK(std::ranges::is_sorted(history.crack_tip));
    CHECK(std::ranges::is_sorted(history.cz_tip));
    CHECK(solution.cz_length_max == std::ranges::max(history.cz_length));
    CHECK(std::all_of(history.tip_stress.begin() + 1, history.tip_stress.end(),
                      [](double stress) { return stress > 0 && std::isfinite(stress); }));
    if (std::isnan(solution.rupture_time)) {
        CHECK(history.time.back() == p.t_end);
        CHECK(history.crack_tip.back() < p.rupture_length);
    } else {
        CHECK(history.time.back() == solution.rupture_time);
        CHECK(history.crack_tip.back() == p.rupture_length);
        CHECK(solution.rupture_time <= p.t_end.value_or(1));
    }
    if (!std::isnan(solution.delay_time)) {
        const auto row = std::ranges::find(history.cz_length, solution.cz_length_at_delay) -
                         history.cz_length.begin();
        CHECK(history.time.at(row) == solution.delay_time);
        CHECK(history.crack_tip.at(row) == 1);
        CHECK(relative_error(history.opening.at(row), p.delta_c) < 1e-6);
    }
}

}  // namespace

TEST_CASE("runs with random parameters give well-formed histories") {
    std::mt19937 random(1);
    const auto between = [&](double low, double high) {
        return low * std::pow(high / low, static_cast<double>(random()) / 0x1p32);
    };
    for (int run = 0; run < 150; ++run) {
        Parameters p{.b = between(0.8, 30), .material = materials[run % 2]};
        p.beta = p.b * (1 - between(0.02, 0.95));
        p.delta_c = between(0.15, 0.8);
        p.m = between(0.1, 50);
        p.theta = between(0.01, 10);
        p.rupture_length = 1 + between(0.01, 3);
        const double life = std::pow(std::hypot(1, 0.8 / p.delta_c), -p.b);
        p.h = life / between(10, 80);
        if (run % 3 == 0) {
            p.t_end = life * between(0.1, 2);
        }
        CAPTURE(run);
        check_history(p, solved(p));
    }
}

TEST_CASE("t_end may fall between mesh points in any stage, and only cuts the run short") {
    Parameters p{.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 5};
    const Solution whole = solved(p);
    const History& all = whole.history;
    for (const double t_end : {1e-9, 1e-3, 0.0038, 0.0039, 0.01, 0.0183, 1.2e-3 + 1e-14,
                               whole.rupture_time * (1 - 1e-9)}) {
        CAPTURE(t_end);
        p.t_end = t_end;
        const Solution part = solved(p);
        check_history(p, part);
        CHECK(std::isnan(part.rupture_time));
        CHECK(std::isnan(part.delay_time) == (t_end < whole.delay_time));
        const std::size_t last = part.history.time.size() - 1;
        CHECK(relative_error(part.history.cz_tip[last - 1], all.cz_tip[last - 1]) < 1e-9);
        CHECK(part.history.cz_tip[last] > all.cz_tip[last - 1]);
        CHECK(part.history.cz_tip[last] < all.cz_tip[last] + 1e-10);
    }
    for (const double t_end : {whole.rupture_time, 7.0}) {
        p.t_end = t_end;
        CHECK(solved(p).rupture_time == whole.rupture_time);
    }
}

TEST_CASE("a jump past rupture_length makes the rupture time the delay time") {
    Parameters p{.b = 4, .beta = 0.5, .h = 4e-4, .rupture_length = 1.005};
    const Solution jumped = solved(p);
    check_history(p, jumped);
    CHECK(jumped.rupture_time == jumped.delay_time);

    p.rupture_length = 1.02;  // The jump ends near 1.0125.
    CHECK(solved(p).rupture_time > jumped.delay_time);

    const Solution smooth = solved({.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 1.005});
    CHECK(smooth.rupture_time > smooth.delay_time);
}

TEST_CASE("a crack that slows down after a long jump returns to steps of h") {
    const Parameters p{.b = 5, .beta = 0.8, .h = 1e-4, .delta_c = 0.5, .rupture_length = 5};
    const Solution solution = solved(p);
    check_history(p, solution);
    const History& history = solution.history;
    int late_stages = 0;
    bool was_late = false;
    for (std::size_t i = 2; i + 1 < history.time.size(); ++i) {
        const bool late = history.crack_tip[i] == history.cz_tip[i - 1];
        late_stages += late && !was_late ? 1 : 0;
        was_late = late;
        CHECK(history.time[i] - history.time[i - 1] < 1e-4 * (1 + 1e-9));
    }
    CHECK(late_stages == 2);
}

TEST_CASE("a delay time just after a mesh point is found") {
    for (const double beta : {0.5, 2.0, 3.9}) {
        Parameters p{.b = 4, .beta = beta, .h = 4e-4, .delta_c = inf, .t_end = 2e-3};
        const double opening = solved(p).history.opening.back();
        p.t_end.reset();
        p.rupture_length = 2;
        for (const double excess : {0.0, 1e-15, 1e-11, 1e-7}) {
            p.delta_c = opening * (1 + excess);
            const Solution solution = solved(p);
            check_history(p, solution);
            CHECK(relative_error(solution.delay_time, 2e-3) < 1e-5);
        }
    }
}

TEST_CASE("a crack that has overshot does not heal, but waits until its opening is critical") {
    using published::Move;
    for (const Material material : materials) {
        constexpr double h = 1e-4;
        const Parameters p{4, 2, material, h};
        const Options options;
        published::Crack crack(p, options);
        published::Stepper stepper(crack, p);
        for (int step = 0; step < 36; ++step) {
            stepper.commit(stepper.grow_zone(h));
        }
        // A more brittle plate's move takes the crack too far for this one.
        stepper.commit(
            published::Stepper(crack, {.b = 4, .beta = 2, .delta_c = 0.21}).propagate(h));
        const double crack_tip = crack.crack_tip();
        REQUIRE(crack_tip > 0);

        int waits = 0;
        Move move = stepper.propagate(h);
        for (; move.crack_tip == crack_tip && waits < 50; ++waits) {
            CHECK(move.step == h);
            CHECK(move.advance > 0);
            CHECK(relative_error(crack.closure(move), 1) < 1e-10);
            CHECK(crack.attempt(move).opening() < p.delta_c);
            stepper.commit(move);
            move = stepper.propagate(h);
        }
        CHECK(waits > 1);
        CHECK(move.crack_tip > crack_tip);
        CHECK(relative_error(crack.attempt(move).opening(), p.delta_c) < 1e-9);
    }
}

TEST_CASE("too few steps before the delay time bring a caution, and an h that brings none") {
    const auto check_caution = [](Parameters p, const std::string& end) {
        p.rupture_length = 1.5;
        const Solution solution = solved(p);
        check_history(p, solution);
        CHECK(mentions(solution, "too few steps before " + end));
        REQUIRE(mentions(solution, "an h of "));
        p.h = std::stod(solution.message.substr(solution.message.rfind(' ')));
        CHECK(solved(p).message.empty());
    };
    check_caution({.b = 4, .beta = 2, .h = 2e-3}, "the delay time");
    check_caution({.b = 18.5, .beta = 4, .h = 4e-4}, "the delay time");
    check_caution({.b = 10, .beta = 9, .h = 1e-2}, "the delay time");
    check_caution({.b = 4, .beta = 2, .h = 4e-4, .t_end = 1e-3}, "t_end");
}

TEST_CASE("a caution suggests no h that would be refused") {
    CHECK(published::caution({.b = 4, .beta = 2, .h = 0.1, .delta_c = 1e-3}, 0, true)
              .ends_with("use h: auto"));
}

TEST_CASE("a large b solves when h is small enough, with steps below the rounding of t") {
    const Solution solution = solved({.b = 35, .beta = 3, .h = 4e-21, .rupture_length = 5});
    CHECK(relative_error(solution.delay_time, 1.729178e-19) < 0.01);
    CHECK(relative_error(solution.rupture_time, 1.73848e-19) < 0.01);
    CHECK(solution.history.time.end()[-2] == solution.rupture_time);
}

TEST_CASE("early on the zone grows as t^(2/b), also below the rounding of x") {
    const auto length = [](double t) {
        return solved({.b = 0.5, .beta = 0.2, .h = t / 20, .delta_c = inf, .t_end = t})
            .history.cz_length.back();
    };
    CHECK(relative_error(length(1e-20) / length(1e-21), 1e4) < 1e-5);
}

TEST_CASE("without creep a visco-elastic solid is elastic, and with instant creep a softer one") {
    const Solution elastic = solved({.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 3});
    CHECK(solved({4, 2, Material::viscoelastic, 4e-4, 0, 0.238, 0, 1, 3}).history.time ==
          elastic.history.time);
    // Creep multiplies the opening by 1 + m theta.
    const Solution soft = solved({4, 2, Material::viscoelastic, 4e-4, 0, 0.476, 1e12, 1e-12, 3});
    CHECK(relative_error(soft.rupture_time, elastic.rupture_time) < 1e-6);
}

TEST_CASE("no run passes t = 1") {
    const Parameters tough{.b = 4, .beta = 2, .h = 0.01, .delta_c = 100};
    const Solution solution = solved(tough);
    check_history(tough, solution);
    CHECK(solution.rupture_time > 0.99);

    const Parameters stationary{.b = 4, .beta = 2, .h = 0.01, .delta_c = inf, .t_end = 0.9999};
    check_history(stationary, solved(stationary));

    check_fails({.b = 4, .beta = 2, .h = 0.01, .delta_c = 1e9}, "t = 1", "t_end");
    check_fails({.b = 4, .beta = 2, .h = 0.9}, "t = 1", "smaller h");
}

TEST_CASE("runs beyond double precision fail with the reason") {
    check_fails({.b = 2000, .beta = 30, .h = 4e-4}, "underflow", "before the crack starts");
    check_fails({.b = 200, .beta = 30, .h = 4e-4}, "underflow", "h: auto");
    check_fails({.b = 0.02, .beta = 0.01, .h = 1e-3}, "too short", "h: auto");
}

TEST_CASE("a run that would pass a step limit fails before it starts, and names the remedy") {
    const auto check_refused = [](const Parameters& p, const std::string& remedy) {
        check_fails(p, "step limit", remedy);
        CHECK(solve(p, {Histories::none, [] { return true; }}).outcome == Outcome::failed);
        CHECK(estimated_cost(p) < 1e-3);
    };
    check_refused({.b = 4, .beta = 2, .h = 1e-8}, "an h of");
    check_refused({.b = 4, .beta = 2, .h = 1e-300}, "an h of");
    check_refused({.b = 4, .beta = 2, .h = 1e-6, .delta_c = inf, .t_end = 0.6}, "an h of");
    check_refused({.b = 4, .beta = 2, .h = 4e-4, .delta_c = 1e-3}, "a rupture_length of");
    check_refused({.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 1e300}, "rupture_length");

    CHECK(solved({.b = 4, .beta = 2, .h = 1e-8, .t_end = 1e-6}).steps == 100);
    CHECK(solved({.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 1e9, .t_end = 0.01}).steps < 30);
}

TEST_CASE("a run that follows the remedy of its failure is solved" *
          doctest::test_suite("thorough")) {
    const auto suggested = [](const Parameters& p, const std::string& key) {
        const std::string message = solve(p).message;
        CAPTURE(message);
        REQUIRE(message.find(key + " of ") != std::string::npos);
        CHECK(message.find("delta_c") == std::string::npos);  // A physical sweep cannot set it.
        return std::stod(message.substr(message.rfind(' ')));
    };
    Parameters brittle{.b = 4, .beta = 2, .h = 4e-4, .delta_c = 1e-3};
    brittle.rupture_length = suggested(brittle, "rupture_length");
    CHECK(solved(brittle).rupture_time > 0);

    Parameters fine{4, 2, Material::viscoelastic, 1e-8, 0, 0.238, 5, 1, 1.01};
    fine.h = suggested(fine, "an h");
    CHECK(solved(fine).message.empty());

    Parameters late{.b = 2, .beta = 1, .h = 0.1, .delta_c = inf, .t_end = 1 - 1e-10};
    late.t_end = suggested(late, "t_end");
    CHECK(solved(late).history.time.back() == late.t_end);
}

TEST_CASE("a refusal suggests no rupture_length that would be refused too") {
    CHECK(solve({.b = 4, .beta = 2, .h = 4e-4, .delta_c = 1e-5}).message.ends_with("use h: auto"));
}

TEST_CASE("bad parameters are reported and not thrown") {
    check_fails({.b = 4, .beta = 4, .h = 4e-4}, "beta", "below b");
    CHECK(estimated_cost({.b = 4, .beta = 4, .h = 4e-4}) == 0);
}

TEST_CASE("a run stops when asked, and asks at every step but not much more") {
    const Parameters p{.b = 4, .beta = 2, .h = 4e-4};
    std::int64_t polls = 0;
    const Solution whole = solve(p, {Histories::none, [&] { return ++polls < 0; }});
    CHECK(polls >= whole.steps);
    CHECK(polls < 3 * whole.steps);  // There is one poll for each evaluation of the equations.

    polls = 0;
    const Solution stopped = solve(p, {Histories::tips, [&] { return ++polls == 500; }});
    CHECK(stopped.outcome == Outcome::stopped);
    CHECK(polls == 500);
    CHECK(std::isnan(stopped.delay_time));
    CHECK(stopped.history.time.empty());
}

TEST_CASE("results are the same bit for bit at every history level and on every thread") {
    const Parameters p{4, 1, Material::viscoelastic, 2e-4, 0, 0.238, 5, 1, 4};
    const Solution expected = solved(p);
    std::vector<Solution> solutions(6);
    {
        std::vector<std::jthread> threads;
        for (std::size_t i = 0; i < solutions.size(); ++i) {
            threads.emplace_back([&, i] {
                const std::vector<char> shifts_the_heap(16 * i + 1);
                solutions[i] = solve(p, {static_cast<Histories>(i % 3)});
            });
        }
    }
    for (const Solution& solution : solutions) {
        CHECK(solution.delay_time == expected.delay_time);
        CHECK(solution.rupture_time == expected.rupture_time);
        CHECK(solution.cz_length_max == expected.cz_length_max);
        CHECK(solution.steps == expected.steps);
    }
    CHECK(solutions[0].history.time.empty());
    CHECK(solutions[1].zone_profiles.time.empty());
    CHECK(solutions[2].history.cz_tip == expected.history.cz_tip);
}

TEST_CASE("the estimated cost rises with the work") {
    const std::vector<Parameters> rising = {
        {.b = 4, .beta = 2, .h = 1e-3, .t_end = 2e-3},
        {.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 2},
        {.b = 4, .beta = 2, .h = 4e-4},
        {.b = 4, .beta = 2, .h = 1e-5},
        {.b = 4, .beta = 2, .material = Material::viscoelastic, .h = 1e-5},
        {.b = 4, .beta = 2, .h = 1e-4, .delta_c = inf, .t_end = 0.6},
    };
    double last = 0;
    for (const Parameters& p : rising) {
        CHECK(estimated_cost(p) > 2 * last);
        last = estimated_cost(p);
    }
}

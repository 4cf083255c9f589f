// The parts of the published scheme against closed forms and quadrature.
#include <hwy/targets.h>

#include <algorithm>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <numbers>
#include <random>
#include <vector>

#include "kernels/history_sums.hpp"
#include "published/creep_field.hpp"
#include "published/stress_history.hpp"
#include "published/zone.hpp"
#include "published/zone_point.hpp"
#include "runs.hpp"
#include "transcription.hpp"

using namespace czsweep;
using namespace czsweep::published;
using namespace czsweep::test;
using std::numbers::pi;

namespace {

template <class Test>
void on_every_instruction_set(const Test& test) {
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        INFO(std::string(hwy::TargetName(target)));
        hwy::SetSupportedTargetsForTest(target);
        test();
    }
    hwy::SetSupportedTargetsForTest(0);
}

Zone zone_of(double tip, const std::vector<double>& depths, const std::vector<double>& stresses) {
    Zone zone;
    zone.assign(tip, depths, stresses);
    return zone;
}

/// A rough stress that rises steeply towards the last of the nodes, from `crack_tip` on.
Zone rough_zone(double crack_tip, const std::vector<double>& nodes, std::mt19937& random) {
    const double tip = nodes.back();
    std::vector<double> depths = {tip - crack_tip};
    for (auto node = std::ranges::upper_bound(nodes, crack_tip); node != nodes.end(); ++node) {
        depths.push_back(tip - *node);
    }
    std::vector<double> stresses = depths;
    for (double& value : stresses) {
        value = 0.5 * std::pow(value + 1e-9, -0.1) + 1e-2 * static_cast<double>(random()) / 0x1p32;
    }
    return zone_of(tip, depths, stresses);
}

/// The next of uneven nodes, now and then only a sliver beyond the last.
void add_node(std::vector<double>& nodes, std::mt19937& random) {
    const double advance = 1e-3 * (0.5 + static_cast<double>(random()) / 0x1p32);
    nodes.push_back(nodes.back() + (nodes.size() % 41 == 0 ? 1e-11 : advance));
}

}  // namespace

TEST_CASE("a uniform zone stress gives Dugdale's zone length and opening") {
    on_every_instruction_set([] {
        for (const double sigma : {1.01, 1.5, 4.0, 1e3, 1e12}) {
            const double angle = pi / (2 * sigma);
            const double l = 2 * std::pow(std::sin(angle / 2), 2) / std::cos(angle);
            const auto response = zone_of(l, {l, l / 3, 0}, {sigma, sigma, sigma}).response(l);
            CHECK(relative_error(response.closure, 1) < 1e-12);
            CHECK(relative_error(response.opening, 2 * sigma / pi * std::log1p(l)) < 1e-11);
        }
    });
}

TEST_CASE("zone integrals agree with quadrature of the paper's integrands") {
    const std::vector<double> xi = {1.5, 1.52, 1.6, 1.6 + 1e-9, 1.9, 2.3, 2.31, 2.5, 2.7, 2.9, 3};
    const std::vector<double> sigma = {2, 1.2, 1.4, 1.9, 1.1, 1.3, 1.6, 1.2, 1.5, 2, 3};
    const double c = xi.back();
    std::vector<double> depths = xi;
    for (double& value : depths) {
        value = c - value;
    }
    const Zone zone = zone_of(c - 1, depths, sigma);

    // Over s = sqrt(c^2 - xi^2), in which d xi = s ds / xi.
    boost::math::quadrature::tanh_sinh<double> rule;
    const auto integral = [&](const auto& kernel_times_s) {
        double sum = 0;
        for (std::size_t k = 0; k + 1 < xi.size(); ++k) {
            const double s_low = std::sqrt(c * c - xi[k + 1] * xi[k + 1]);
            const double width = std::sqrt(c * c - xi[k] * xi[k]) - s_low;
            const auto integrand = [&](double z) {
                const double s = s_low + width * (1 + z) / 2;
                const double at = std::sqrt(c * c - s * s);
                const double share = (at - xi[k]) / (xi[k + 1] - xi[k]);
                return std::lerp(sigma[k], sigma[k + 1], share) * kernel_times_s(s) / at;
            };
            sum += width / 2 * rule.integrate(integrand, 1e-8);
        }
        return sum;
    };

    on_every_instruction_set([&] {
        CHECK(relative_error(zone.response(1).closure,
                             2 / pi * integral([](double) { return 1; })) < 1e-10);
        for (const double x : {1.5, 1.9, 2.9}) {
            const double P = std::sqrt(c * c - x * x);
            const double closing = integral(
                [P](double s) { return s * std::log((std::abs(P - s) + 1e-300) / (P + s)); });
            CHECK(std::abs(zone.response(c - x).opening - (P + closing / pi)) < 1e-9);
            std::vector<double> openings(17, c - x);
            zone.to_openings(openings);
            CHECK(std::abs(openings.back() - (P + closing / pi)) < 1e-9);
        }
        const std::vector<double> distances = {1e-3, 0.01, 0.1, 1, 5, 30, 1e3, 1e6};
        std::vector<double> stresses = distances;
        zone.to_stresses_ahead(stresses);
        for (std::size_t i = 0; i < distances.size(); ++i) {
            const double x = c + distances[i];
            const double d = std::sqrt(x * x - c * c);
            const double expected =
                2 * x / pi * integral([d](double s) { return d / (d * d + s * s); });
            CHECK(relative_error(stresses[i], expected) < 1e-10);
            CHECK(relative_error(zone.stress_ahead(distances[i]), expected) < 1e-10);
        }
    });
}

TEST_CASE("a zone far shorter than the rounding of its place keeps its precision") {
    // Short zones are similar: sigma ~ l^-1/2 and the opening ~ l^1/2.
    const auto scaled_results = [](double l) {
        const double unit = 1 / std::sqrt(l);
        const Zone zone = zone_of(l, {l, 0.7 * l, 0.1 * l, 0}, {unit, unit / 2, unit, 2 * unit});
        return std::vector{zone.response(l).closure, zone.response(0.4 * l).opening * unit,
                           zone.stress_ahead(l / 5) / unit, zone.stress_ahead(1)};
    };
    on_every_instruction_set([&] {
        const auto expected = scaled_results(1e-11);
        const auto actual = scaled_results(1e-90);
        for (std::size_t i = 0; i < actual.size(); ++i) {
            CHECK(relative_error(actual[i], expected[i]) < 1e-9);
        }
    });
}

TEST_CASE("a sliver of huge stress at the zone's tip acts as a force that closes nothing") {
    on_every_instruction_set([] {
        constexpr double l = 0.2;
        constexpr double sliver = 1e-14;
        const auto plain = zone_of(l, {l, 0}, {2, 2}).response(l);
        const auto spiked = zone_of(l, {l, sliver, 0}, {2, 2, 2 + 1e6}).response(l);
        const double force = 2 / pi * 1e6 * 2 / 3 * std::sqrt(2 * sliver / (1 + l));
        CHECK(relative_error(spiked.closure, plain.closure + force) < 1e-12);
        CHECK(relative_error(spiked.opening, plain.opening) < 1e-12);
    });
}

TEST_CASE("just ahead of the zone the stress is that at its tip") {
    on_every_instruction_set([] {
        const Zone zone = zone_of(0.2, {0.2, 0.01, 0}, {2, 3, 5});
        CHECK(relative_error(zone.stress_ahead(1e-30), 5) < 1e-12);
    });
}

TEST_CASE("powers agree with the standard library's, and vanish for values that are not positive") {
    on_every_instruction_set([] {
        for (const double exponent : {0.02, 0.5, 3.7}) {
            const std::vector<double> values = {-1, 0, 1e-60, 0.3, 1, 1.001, 77, 1e60};
            std::vector<double> powers = values;
            kernels::raise(powers, exponent);
            CHECK(powers[0] == 0);
            CHECK(powers[1] == 0);
            for (std::size_t i = 2; i < values.size(); ++i) {
                CHECK(relative_error(powers[i], std::pow(values[i], exponent)) < 1e-12);
            }
        }
    });
}

TEST_CASE("a compressed history gives the paper's zone stress, on an uneven mesh") {
    constexpr double beta = 1.5;
    const DamageLaw law(0.3);
    on_every_instruction_set([&] {
        std::mt19937 random(7);
        const auto uneven = [&] { return std::pow(30, static_cast<double>(random() % 100) / 100); };
        StressHistory past(beta);
        std::vector<Zone> zones(1);
        std::vector<double> mesh = {0};
        for (int i = 0; i < 300; ++i) {
            const double tip = zones.back().tip() + 1e-3 * uneven();
            const double l = std::min(tip, 0.05);
            zones.push_back(zone_of(tip, {l, l / 2, 0}, {3, 3 + uneven() / 10, 7}));
            mesh.push_back(mesh.back() + 1e-5 * uneven());
            past.add(zones.back(), mesh.back() - mesh.end()[-2]);
        }
        constexpr double step = 1e-4;
        mesh.push_back(mesh.back() + step);
        for (const double distance : {1e-4, 0.02, 50.0}) {
            std::vector<double> g;
            g.reserve(mesh.size());
            for (const Zone& zone : zones) {
                g.push_back(
                    std::pow(zone.stress_ahead(zones.back().tip() - zone.tip() + distance), beta));
            }
            ZonePoint point;
            const double g_before = past.history(distance, step, point.earlier_history());
            g.push_back(point.join(law, step, g_before));
            for (const double tau : {1e-8, 1e-4, 1e-3, 0.5}) {
                const double expected =
                    transcription::abel_solution(law.gamma, mesh, g, mesh.back() + tau);
                CHECK(relative_error(point.g_after(law, tau), expected) < 1e-7);
            }
        }
    });
}

TEST_CASE("from ahead, a zone of many nodes looks like one of few") {
    std::mt19937 random(3);
    std::vector<double> nodes = {0};
    while (nodes.size() < 1000) {
        add_node(nodes, random);
    }
    const Zone zone = rough_zone(0, nodes, random);
    on_every_instruction_set([&] {
        const Zone thinned = zone.far_field();
        CHECK(thinned.segments() < 64);
        for (const double distance : {1e-12, 1e-3, 0.1, 1e3}) {
            CHECK(relative_error(thinned.stress_ahead(distance), zone.stress_ahead(distance)) <
                  1e-9);
        }
    });
}

TEST_CASE("the creep ahead of a moving crack is that of each point's own recurrence") {
    const Parameters p{.b = 4, .beta = 2, .material = Material::viscoelastic, .theta = 0.1};
    const Options options;
    const CreepWeights step_weights = CreepLaw(p).weights(1e-3);
    on_every_instruction_set([&] {
        std::mt19937 random(5);
        CreepField field(p, options);
        std::vector<double> nodes = {0};
        std::vector<Zone> zones;
        double crack_tip = 0;
        for (int step = 0; step < 130; ++step) {
            // The crack waits, moves, leaps, and waits again for a while.
            if (step >= 70 && step / 5 != 22) {
                crack_tip += step == 100 ? 0.02 : 1e-3;
            }
            add_node(nodes, random);
            zones.push_back(rough_zone(crack_tip, nodes, random));
            field.add(zones.back(), step_weights, {crack_tip});
            if (step < 70 || step % 7 != 0) {
                continue;
            }
            for (const double ahead : {1e-6, 1e-3, 0.03}) {
                CreepMemory expected{crack_tip + ahead};
                for (const Zone& zone : zones) {
                    const double depth = zone.tip() - expected.offset;
                    expected =
                        step_weights.after(expected, depth > 0 ? zone.response(depth).opening : 0);
                }
                const CreepMemory memory = field.memory_at(expected.offset);
                CHECK(relative_error(memory.creep, expected.creep) < 1e-9);
                CHECK(memory.elastic_opening == expected.elastic_opening);
            }
        }
    });
}

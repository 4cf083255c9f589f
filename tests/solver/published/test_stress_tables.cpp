// What `Histories::full` keeps of a run of the published scheme.
#include <algorithm>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "runs.hpp"
#include "transcription.hpp"

using namespace czsweep;
using namespace czsweep::test;

namespace {

std::map<double, transcription::Profile> profiles_by_time(const ZoneProfiles& table) {
    std::map<double, transcription::Profile> profiles;
    for (std::size_t i = 0; i < table.time.size(); ++i) {
        profiles[table.time[i]].xi.push_back(table.x[i]);
        profiles[table.time[i]].sigma.push_back(table.stress[i]);
    }
    return profiles;
}

bool sorted_by(const std::vector<double>& first, const std::vector<double>& second) {
    for (std::size_t i = 1; i < first.size(); ++i) {
        if (!(std::pair(first[i - 1], second[i - 1]) <= std::pair(first[i], second[i]))) {
            return false;
        }
    }
    return !first.empty() && first.size() == second.size();
}

}  // namespace

TEST_CASE(
    "stored profiles satisfy K = 0, and their openings and point histories follow from them") {
    const Solution solution =
        solved({.b = 4, .beta = 2, .h = 4e-4, .rupture_length = 2.5}, Histories::full);
    const auto profiles = profiles_by_time(solution.zone_profiles);
    CHECK(profiles.size() == solution.history.time.size() - 2);
    for (const auto& [time, profile] : profiles) {
        CHECK(std::abs(transcription::stress_intensity_factor(profile)) < 1e-8);
    }

    const ZoneProfiles& zone = solution.zone_profiles;
    for (std::size_t i = 0; i < zone.x.size(); ++i) {
        const auto& profile = profiles.at(zone.time[i]);
        const bool tip = zone.x[i] == profile.xi.back();
        const double expected = tip ? 0 : transcription::elastic_opening(profile, zone.x[i]);
        CHECK(std::abs(zone.opening[i] - expected) < 1e-8);
    }

    const PointHistories& points = solution.point_histories;
    for (std::size_t i = 0; i < points.x.size(); ++i) {
        const double x = points.x[i];
        double expected = x / std::sqrt(x * x - 1);
        if (points.time[i] > 0) {
            const auto& profile = profiles.at(points.time[i]);
            const auto node = std::ranges::lower_bound(profile.xi, x - 1e-12) - profile.xi.begin();
            expected = x > profile.xi.back() + 1e-12 ? transcription::stress_ahead(profile, x)
                                                     : profile.sigma.at(node);
        }
        CHECK(relative_error(points.stress[i], expected) < 1e-8);
    }
}

TEST_CASE("a profile's opening at the crack tip is the history's") {
    for (const Material material : materials) {
        const Solution solution =
            solved({4, 2, material, 4e-4, 0, 0.238, 50, 1, 3}, Histories::full);
        const ZoneProfiles& zone = solution.zone_profiles;
        const History& history = solution.history;
        for (std::size_t i = 1; i + 1 < history.time.size(); ++i) {
            const auto row =
                std::ranges::lower_bound(zone.time, history.time[i]) - zone.time.begin();
            if (zone.time.at(row) == history.time[i]) {
                CHECK(zone.x[row] == history.crack_tip[i]);
                CHECK(relative_error(zone.opening[row], history.opening[i]) < 1e-9);
            }
        }
    }
}

TEST_CASE("instant creep multiplies the opening along the whole zone by 1 + m theta") {
    const auto openings = [](Material material) {
        return solved({4, 2, material, 2e-3, 0, inf, 2e12, 1e-12, 20, 0.4}, Histories::full)
            .zone_profiles.opening;
    };
    const auto elastic = openings(Material::elastic);
    const auto creeping = openings(Material::viscoelastic);
    CHECK(std::ranges::equal(
        elastic, creeping, [](double u_e, double u_v) { return std::abs(u_v - 3 * u_e) < 1e-8; }));
}

TEST_CASE("the paper's figure of the stress at c(0.6) can be drawn from its finest mesh") {
    constexpr double h = 0.00125;
    const Solution solution =
        solved({.b = 4, .beta = 2, .h = h, .delta_c = inf, .t_end = 0.9}, Histories::full);
    const double x = solution.history.cz_tip.at(480);
    const PointHistories& points = solution.point_histories;
    std::map<long, double> stress_by_step;
    for (std::size_t i = 0; i < points.x.size(); ++i) {
        if (points.x[i] == x) {
            stress_by_step[std::lround(points.time[i] / h)] = points.stress[i];
        }
        if (points.x[i] == 1) {
            CHECK(relative_error(std::pow(points.stress[i], 2),
                                 2 / std::numbers::pi / std::sqrt(points.time[i])) < 1e-10);
        }
    }
    CHECK(std::abs(stress_by_step.at(480) - 1.63929) <= 5e-6);
    for (const long step : {0, 240, 448, 479, 481, 512, 720}) {
        CHECK(stress_by_step.at(step) < stress_by_step.at(480));
    }
}

TEST_CASE("the stress tables of a long run are sorted and small, and hold the delay time") {
    for (const Parameters& p :
         {Parameters{.b = 4, .beta = 2, .h = 2e-5},
          Parameters{.b = 35, .beta = 3, .h = 4e-21, .rupture_length = 5},
          Parameters{.b = 0.3, .beta = 0.1, .h = 2e-3, .rupture_length = 2}}) {
        const Solution solution = solved(p, Histories::full);
        const ZoneProfiles& zone = solution.zone_profiles;
        const PointHistories& points = solution.point_histories;
        CHECK(sorted_by(zone.time, zone.x));
        CHECK(sorted_by(points.x, points.time));
        CHECK(std::ranges::binary_search(zone.time, solution.delay_time));
        CHECK((4 * zone.x.size() + 3 * points.x.size()) * sizeof(double) < 3'000'000);
        for (const auto* column : {&zone.stress, &zone.opening, &points.stress}) {
            CHECK(std::ranges::all_of(*column, [](double value) { return std::isfinite(value); }));
        }
    }
}

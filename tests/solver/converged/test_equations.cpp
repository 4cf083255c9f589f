// Puts a solution back into the model's integral equations as the paper states them, with a
// quadrature that shares nothing with the solver's.
#include <algorithm>
#include <functional>
#include <numbers>

#include "converged/equations/damage_integral.hpp"
#include "converged/marching/march.hpp"
#include "runs.hpp"

namespace czsweep::testing {
namespace {

using namespace converged;
using std::numbers::pi;

/// Tanh-sinh quadrature at a fixed level. The function gets the distance below the upper end too.
double integrate(double low, double high, const std::function<double(double, double)>& function) {
    constexpr double spacing = 1.0 / 6;
    double sum = 0;
    for (int i = -19; i <= 21; ++i) {
        const double u = pi / 2 * std::sinh(i * spacing);
        const double below = (high - low) / (1 + std::exp(2 * u));
        const double weight = pi / 4 * std::cosh(i * spacing) / std::pow(std::cosh(u), 2);
        sum += weight * function(high - below, below);
    }
    return sum * spacing * (high - low);
}

/// A finished pass as functions of place, and of time named by the zone's tip c.
class Field {
public:
    explicit Field(const Parameters& parameters)
        : accepted_(parameters, 1e-8),
          scheme_(accepted_.scheme()),
          result_(march_alone(accepted_)) {}

    [[nodiscard]] double tip_at_delay() const { return 1 + result_.cz_length_at_delay; }

    [[nodiscard]] double time(double c) const {
        const auto [index, y] = locate(c);
        const double start = index > 0 ? accepted_.steps()[index - 1].end_time : 0;
        return scheme_.model_time(start + time_until(step(index), y, scheme_));
    }

    /// dt/dc.
    [[nodiscard]] double slowness(double c) const {
        const auto [index, y] = locate(c);
        return 2 * c *
               std::exp(evaluate(step(index).log_rate, step(index).xi(y)) + scheme_.log_unit - y);
    }

    /// The time that the tip takes over the last `distance` up to c.
    [[nodiscard]] double lapse(double c, double distance) const {
        return distance < 1e-7 ? distance * slowness(c - distance / 2)
                               : time(c) - time(c - distance);
    }

    [[nodiscard]] double crack_tip(double c) const {
        const auto [index, y] = locate(c);
        return step(index).stationary ? 1 : std::sqrt(c * c - step(index).span(y));
    }

    [[nodiscard]] double stress_ahead(double c, double distance) const {
        const auto [index, y] = locate(c);
        return (c + distance) *
               step(index).f_ahead(distance * (2 * c + distance), y, scheme_.damage.p);
    }

    [[nodiscard]] double stress_behind(double c, double distance) const {
        // Closer than its mesh goes, the solver's stress is continued as a power law.
        constexpr double closest = 1e-8;
        if (distance < closest) {
            const double stress = stress_behind(c, closest);
            return stress *
                   std::pow(stress_behind(c, 2 * closest) / stress, std::log2(distance / closest));
        }
        const auto [index, y] = locate(c - distance);
        const double age = std::exp(std::log(lapse(c, distance)) - scheme_.log_unit);
        return std::exp(DamageIntegral(accepted_, index, step(index), y)
                            .distribution()
                            .log_stress(age, scheme_)
                            .value);
    }

    /// Over [low, high], in pieces that end at the kinks. The function gets the distance below c.
    [[nodiscard]] double piecewise(double low, double high, double c,
                                   const std::function<double(double)>& function) const {
        const double kink = tip_at_delay();
        if (low < kink && kink < high) {
            return piecewise(low, kink, c, function) + piecewise(kink, high, c, function);
        }
        return integrate(low, high,
                         [&](double /*x*/, double below) { return function(c - high + below); });
    }

    [[nodiscard]] double elastic_opening(double c, double x) const {
        const double P = std::sqrt(c * c - x * x);
        const auto integrand = [&](double distance) {
            const double s = std::sqrt(distance * (2 * c - distance));
            const double kernel = 2 * std::log(std::max(std::abs(P - s), 1e-17) / (P + s));
            return stress_behind(c, distance) * kernel;
        };
        return P + (piecewise(crack_tip(c), x, c, integrand) + piecewise(x, c, c, integrand)) /
                       (2 * pi);
    }

private:
    [[nodiscard]] const Step& step(std::size_t index) const {
        return accepted_.steps()[index].step;
    }

    [[nodiscard]] std::pair<std::size_t, double> locate(double c) const {
        const double z = (c - 1) * (c + 1);
        std::size_t index = 0;
        while (step(index).tip(step(index).top) < z) {
            ++index;
        }
        const double y = std::log(std::max(z - step(index).origin, 1e-300));
        return {index, std::max(y, step(index).bottom() + 1e-9)};
    }

    AcceptedSteps accepted_;
    const Scheme& scheme_;
    PassResult result_;
};

void check_equations(const Parameters& parameters, const Field& field, double c) {
    constexpr double allowed = 3e-5;
    const double a = field.crack_tip(c);
    INFO(describe(parameters), " at c = ", c);

    const double load = 2 / pi * field.piecewise(a, c, c, [&](double distance) {
        return field.stress_behind(c, distance) / std::sqrt(distance * (2 * c - distance));
    });
    CHECK(std::abs(load - 1) < allowed);

    const double x = c + (c - a) / 3;
    const double shielding = 2 / pi * field.piecewise(a, c, c, [&](double distance) {
        const double xi = c - distance;
        return std::sqrt(distance * (c + xi)) / (x * x - xi * xi) *
               field.stress_behind(c, distance);
    });
    CHECK(relative_error(field.stress_ahead(c, x - c),
                         x / std::sqrt(x * x - c * c) * (1 - shielding)) < 3 * allowed);

    // The strength condition, at a point in the middle of the zone.
    const double gamma = parameters.beta / parameters.b;
    const double middle = (a + c) / 2;
    const auto damage = [&](double stress, double distance) {
        return gamma * std::pow(stress, parameters.beta) * field.slowness(c - distance) *
               std::pow(field.lapse(c, distance), gamma - 1);
    };
    const double before = field.piecewise(1, middle, middle, [&](double distance) {
        return damage(field.stress_ahead(middle - distance, distance), c - middle + distance);
    });
    const double after = field.piecewise(middle, c, c, [&](double distance) {
        return damage(field.stress_behind(c - distance, std::max(c - middle - distance, 1e-16)),
                      distance);
    });
    CHECK(std::abs(before + after - 1) < 10 * allowed);

    if (c >= field.tip_at_delay()) {
        double opening = field.elastic_opening(c, a);
        if (parameters.material == Material::viscoelastic) {
            opening += parameters.m * field.piecewise(a, c, c, [&](double distance) {
                const double then = c - distance;
                return then - a < 1e-9 ? 0
                                       : std::exp(-field.lapse(c, distance) / parameters.theta) *
                                             field.elastic_opening(then, a) * field.slowness(then);
            });
        }
        CHECK(relative_error(opening, parameters.delta_c) < 3 * allowed);
    }
}

}  // namespace

TEST_CASE("a solution satisfies the model's integral equations") {
    for (const Parameters& parameters :
         {elastic(4, 2), elastic(4, 3), elastic(6, 2.4), creeping(elastic(3, 1.2), 40, 0.01)}) {
        const Field field(parameters);
        for (const double lengths : {0.6, 1.4, 6.0}) {
            check_equations(parameters, field, 1 + lengths * (field.tip_at_delay() - 1));
        }
    }
}

}  // namespace czsweep::testing

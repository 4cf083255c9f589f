// The closed forms of the model's laws, against quadrature and special functions.
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <numbers>

#include "model/uniform_state.hpp"
#include "runs.hpp"

namespace czsweep::testing {

using model::Tips;
using std::numbers::pi;

TEST_CASE("a zone at the remote stress has the load, stress and opening of its integrals") {
    boost::math::quadrature::tanh_sinh<double> rule;
    for (const Tips& tips : {Tips{0, 0.3}, Tips{3, 40}, Tips{99, 0.01}}) {
        const double S = std::sqrt(tips.span);
        const auto f = [&](double s) { return 1 / std::sqrt(tips.c_squared() - s * s); };
        CHECK(relative_error(model::uniform_load(tips), 2 / pi * rule.integrate(f, 0.0, S)) < 1e-9);

        const double d = 0.7;
        const auto ahead = [&](double s) { return f(s) * d * d / (d * d + s * s); };
        CHECK(relative_error(model::uniform_stress_ahead(tips, d * d),
                             2 / pi * rule.integrate(ahead, 0.0, S)) < 1e-9);

        const double P = 0.6 * S;
        const auto opening = [&](double s) {
            return f(s) * s * std::log((std::abs(P - s) + 1e-300) / (P + s));
        };
        const double integral = rule.integrate(opening, 0.0, P) + rule.integrate(opening, P, S);
        CHECK(relative_error(model::uniform_opening(tips, tips.span - P * P, P * P),
                             P + integral / pi) < 1e-8);
    }
}

TEST_CASE("the opening of a short zone on a long crack does not cancel") {
    CHECK(relative_error(model::uniform_opening({1e80, 4}, 3, 1), 1) < 1e-14);
}

TEST_CASE("after a uniform past the zone's stress is an incomplete beta function") {
    for (const double gamma : {0.02, 0.5, 0.95}) {
        const model::DamageLaw law(4, 4 * gamma);
        for (const double age : {1e-9, 0.2, 0.5, 0.7, 30.0}) {
            const double joined = 0.6;
            const model::UniformAbelSum sum(law, joined, age);
            const double power =
                std::exp(law.beta * law.log_zone_stress(std::log(sum.value), std::log(age)));
            CHECK(std::abs(power - boost::math::ibetac(1 - gamma, gamma, age / (age + joined))) <
                  1e-13);
            const double later = model::UniformAbelSum(law, joined, age * 1.0001).value;
            const double step = std::log(1.0001);
            CHECK(std::abs(later - sum.value -
                           step * (sum.by_log_age + step * sum.by_log_age_twice / 2)) < 1e-11);
        }
    }
}

TEST_CASE("kappa keeps both the crack and the span, however they compare") {
    for (const Tips& tips : {Tips{0.5, 1e14}, Tips{1e60, 1e-8}, Tips{2, 3}}) {
        const Tips again = Tips::from_kappa(tips.crack + tips.span, tips.kappa());
        CHECK(relative_error(again.crack, tips.crack) < 1e-12);
        CHECK(relative_error(again.span, tips.span) < 1e-12);
    }
}

}  // namespace czsweep::testing

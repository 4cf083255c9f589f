#include "transcription.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <functional>
#include <numbers>
#include <stdexcept>

namespace czsweep::transcription {
namespace {

using std::pow;
using std::sqrt;
using std::numbers::pi;

constexpr double epsilon = 1e-8;  // The paper's tolerance.

/// Antiderivatives of a kernel k(xi) and of xi k(xi).
struct Primitives {
    double of_one;
    double of_xi;
};

template <class Antiderivatives>
double integrate(const Profile& zone, const Antiderivatives& at) {
    double sum = 0;
    Primitives left = at(zone.xi[0]);
    for (std::size_t k = 1; k < zone.xi.size(); ++k) {
        const Primitives right = at(zone.xi[k]);
        const double slope = (zone.sigma[k] - zone.sigma[k - 1]) / (zone.xi[k] - zone.xi[k - 1]);
        sum += (zone.sigma[k] - slope * zone.xi[k]) * (right.of_one - left.of_one) +
               slope * (right.of_xi - left.of_xi);
        left = right;
    }
    return sum;
}

double root_of_difference(double p, double q) {
    return sqrt((p - q) * (p + q));
}

/// The paper's 2F1 terms, as z^p / p 2F1(p, 1 - q; p + 1; z).
double incomplete_beta(double p, double q, double z) {
    namespace policies = boost::math::policies;
    return boost::math::beta(p, q, z, policies::make_policy(policies::promote_double<false>()));
}

double sinc_pi(double gamma) {
    return std::sin(pi * gamma) / (pi * gamma);
}

/// Moves by at most 1 at a time, which keeps it on course where the stage changes.
double secant(const std::function<double(double)>& f, double x1, double x2) {
    double f1 = f(x1);
    for (int iteration = 0; iteration < 100; ++iteration) {
        const double f2 = f(x2);
        const double x3 = x2 - std::clamp(f2 * (x2 - x1) / (f2 - f1), -1.0, 1.0);
        if (std::abs(x3 - x2) < epsilon) {
            return x3;
        }
        x1 = x2;
        f1 = f2;
        x2 = x3;
    }
    throw std::runtime_error("the secant method did not converge");
}

/// The secant method in ln x, for an unknown that must stay positive.
double positive_secant(const std::function<double(double)>& f, double guess) {
    const double y = std::log(guess);
    return std::exp(secant([&](double log_x) { return f(std::exp(log_x)); }, y, y - 0.01));
}

struct State {
    double t = 0;
    double a = 1;
    double c = 1;
    Profile zone{};
    std::vector<double> g{};  ///< sigma^beta(c, t_j), up to this time.
    double delta = 0;
};

class Scheme {
public:
    explicit Scheme(const Parameters& parameters) : p_(parameters), gamma_(p_.beta / p_.b) {}

    Solution solve() {
        const double h = p_.h.value_or(0);
        Solution solution;
        solution.outcome = Outcome::ok;
        for (State next = at(h, 1); next.delta < p_.delta_c; next = at(last().t + h, 1)) {
            accept(next, solution.history);
            if (p_.t_end && next.t > *p_.t_end - h / 2) {
                return solution;
            }
        }
        accept(critical(1, h), solution.history);
        solution.delay_time = last().t;
        solution.cz_length_at_delay = last().c - 1;

        for (;;) {
            const State next = late_ ? critical(last().c, last().t - mesh_.end()[-2]) : moved(h);
            if (next.a >= p_.rupture_length) {
                const double share = (p_.rupture_length - last().a) / (next.a - last().a);
                solution.rupture_time = last().t + share * (next.t - last().t);
                return solution;
            }
            accept(next, solution.history);
        }
    }

private:
    [[nodiscard]] const State& last() const { return states_.back(); }

    void accept(const State& state, History& history) {
        states_.push_back(state);
        mesh_.push_back(state.t);
        history.time.push_back(state.t);
        history.crack_tip.push_back(state.a);
        history.cz_tip.push_back(state.c);
        history.cz_length.push_back(state.c - state.a);
        history.opening.push_back(state.delta);
        history.tip_stress.push_back(state.zone.sigma.back());
    }

    /// The index m with c_m <= a < c_(m+1).
    [[nodiscard]] std::size_t index_of(double a) const {
        std::size_t m = states_.size() - 1;
        while (states_[m].c > a) {
            --m;
        }
        return m;
    }

    [[nodiscard]] double g_in_zone(std::size_t k, double t) const {
        return k == 0 ? sinc_pi(gamma_) * pow(t, -gamma_)
                      : abel_solution(gamma_, mesh_, states_[k].g, t);
    }

    /// The history of a new tip c, closed by the paper's formula for sigma^beta(c(t_i), t_i).
    [[nodiscard]] std::vector<double> tip_history(double c, double t) const {
        const std::size_t i = states_.size();
        std::vector<double> g = {pow(c / root_of_difference(c, 1), p_.beta)};
        for (std::size_t j = 1; j < i; ++j) {
            g.push_back(pow(stress_ahead(states_[j].zone, c), p_.beta));
        }
        double sum = (gamma_ + 1) * (1 - g[0] * pow(t, gamma_));
        for (std::size_t j = 0; j + 1 < i; ++j) {
            sum += (g[j] - g[j + 1]) *
                   (pow(t - mesh_[j], gamma_ + 1) - pow(t - mesh_[j + 1], gamma_ + 1)) /
                   (mesh_[j + 1] - mesh_[j]);
        }
        g.push_back(g[i - 1] + pow(t - mesh_[i - 1], -gamma_) * sum);
        return g;
    }

    [[nodiscard]] double creep_integral(const State& state, double delta_e) const {
        double sum = 0;
        double u_left = 0;
        for (std::size_t k = index_of(state.a); k < states_.size(); ++k) {
            const bool final = k + 1 == states_.size();
            const double t_right = final ? state.t : mesh_[k + 1];
            const double u_right = final ? delta_e : elastic_opening(states_[k + 1].zone, state.a);
            const double step = t_right - mesh_[k];
            const double growth = -std::expm1(-step / p_.theta);
            sum += p_.theta * std::exp(-(state.t - t_right) / p_.theta) *
                   (u_left * growth + (u_right - u_left) * (1 - p_.theta * growth / step));
            u_left = u_right;
        }
        return sum;
    }

    /// The longer of the last two advances, since the one to the delay time may be a sliver.
    [[nodiscard]] double advance_guess(double t) const {
        const auto advance = [this](std::size_t k) { return states_[k].c - states_[k - 1].c; };
        const std::size_t k = states_.size() - 1;
        return k == 0 ? pow(t, 2 / p_.b) : std::max(advance(k), k > 1 ? advance(k - 1) : 0);
    }

    /// The state at time t with the crack tip at a, and c from K = 0.
    [[nodiscard]] State at(double t, double a) const {
        State state{t, a};
        Profile& zone = state.zone;
        for (std::size_t k = index_of(a); k < states_.size(); ++k) {
            zone.xi.push_back(states_[k].c);
            zone.sigma.push_back(g_in_zone(k, t));
        }
        if (a > zone.xi[0]) {
            zone.sigma[0] +=
                (zone.sigma[1] - zone.sigma[0]) / (zone.xi[1] - zone.xi[0]) * (a - zone.xi[0]);
            zone.xi[0] = a;
        }
        for (double& value : zone.sigma) {
            value = pow(value, 1 / p_.beta);
        }
        zone.xi.push_back(0);
        zone.sigma.push_back(0);

        const auto K = [&](double advance) {
            zone.xi.back() = state.c = last().c + advance;
            state.g = tip_history(state.c, t);
            zone.sigma.back() = pow(std::max(state.g.back(), 0.0), 1 / p_.beta);
            return stress_intensity_factor(zone);
        };
        K(positive_secant(K, advance_guess(t)));

        state.delta = elastic_opening(zone, a);
        if (p_.material == Material::viscoelastic) {
            state.delta += p_.m * creep_integral(state, state.delta);
        }
        return state;
    }

    /// The state with the crack tip at a, at the time when the opening there is critical.
    [[nodiscard]] State critical(double a, double step_guess) const {
        const auto excess = [&](double step) { return at(last().t + step, a).delta - p_.delta_c; };
        return at(last().t + positive_secant(excess, step_guess), a);
    }

    /// The state one step h later, or the first of the late stage.
    [[nodiscard]] State moved(double h) {
        const double t = last().t + h;
        const auto excess = [&](double a) { return at(t, a).delta - p_.delta_c; };
        double low = last().a;
        if (excess(low) <= 0) {
            return at(t, low);
        }
        for (std::size_t m = index_of(low) + 1; m < states_.size(); ++m) {
            const double high = states_[m].c;
            if (excess(high) <= 0) {
                const auto a_at = [&](double share) {
                    return std::clamp(low + share * (high - low), last().a, last().c);
                };
                return at(t, a_at(secant([&](double share) { return excess(a_at(share)); }, 0, 1)));
            }
            low = high;
        }
        late_ = true;
        return critical(last().c, h);
    }

    Parameters p_;
    double gamma_;
    std::vector<State> states_ = {State{}};
    std::vector<double> mesh_ = {0};
    bool late_ = false;
};

}  // namespace

double stress_intensity_factor(const Profile& zone) {
    const double c = zone.xi.back();
    const double integral = integrate(zone, [c](double xi) {
        const double s = root_of_difference(c, xi);
        return Primitives{-std::atan(s / xi), -s};
    });
    return sqrt(c / 2) - sqrt(2 * c) / pi * integral;
}

double stress_ahead(const Profile& zone, double x) {
    const double c = zone.xi.back();
    const double d = root_of_difference(x, c);
    const double integral = integrate(zone, [=](double xi) {
        const double s = root_of_difference(c, xi);
        return Primitives{-std::atan(x * s / (xi * d)) / (x * d), -std::atan(s / d) / d};
    });
    return 2 * x / pi * d * integral;
}

double elastic_opening(const Profile& zone, double x) {
    const double c = zone.xi.back();
    const double P = root_of_difference(c, x);
    const double integral = integrate(zone, [=](double xi) {
        const double s = root_of_difference(c, xi);
        const double Gamma = P == s ? 0 : 2 * std::log(std::abs(P - s) / (P + s));
        return Primitives{(xi - x) * Gamma + 4 * x * std::log((xi * P + x * s) / (c * (P + s))) +
                              4 * P * std::atan(s / xi),
                          (xi - x) * (xi + x) / 2 * Gamma + 2 * P * s};
    });
    return P + integral / (2 * pi);
}

double abel_solution(double gamma, const std::vector<double>& mesh, const std::vector<double>& g,
                     double t) {
    const std::size_t k = g.size() - 1;
    const double t_c = mesh[k];
    const auto W = [&](double y) {
        return -(t - y) * incomplete_beta(1 + gamma, 1 - gamma, (t_c - y) / (t - y));
    };
    const auto slope = [&](std::size_t j) { return (g[j + 1] - g[j]) / (mesh[j + 1] - mesh[j]); };
    const double V0 = -gamma * incomplete_beta(gamma, 1 - gamma, t_c / t);
    double sum = g[0] * V0 + slope(0) * W(0);
    for (std::size_t j = 1; j < k; ++j) {
        sum += (slope(j) - slope(j - 1)) * W(mesh[j]);
    }
    return -sinc_pi(gamma) * sum;
}

Solution solve(const Parameters& parameters) {
    return Scheme(parameters).solve();
}

}  // namespace czsweep::transcription

// A solid's relaxation and creep functions satisfy J~(s) E~(s) = 1 / s^2. So its retardation times
// are the roots of the secular function
//
//     F(theta) = s E~(s) at s = -1 / theta = g_inf + sum g tau / (tau - theta),
//
// and the residues give their strengths, 1 / (theta F'(theta)). F rises from each pole to the next,
// and from the last to g_inf. A small g puts a root within rounding of its pole, so each root is
// kept as its offset from the nearer pole, and differences tau - theta keep all their digits.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <czsweep/solver.hpp>
#include <limits>
#include <span>
#include <stdexcept>

namespace czsweep {
namespace {

/// theta = pole + offset.
struct RetardationTime {
    double pole;
    double offset;

    [[nodiscard]] double value() const { return pole + offset; }
    [[nodiscard]] double distance_to(double tau) const { return (tau - pole) - offset; }
};

/// g_inf = 1 - sum g, by compensated summation, as the sum may be close to 1.
double long_term_share(std::span<const RelaxationTerm> terms) {
    double rest = 1;
    double rounding = 0;
    for (const RelaxationTerm& term : terms) {
        const double next = rest - term.share;
        rounding += (rest - next) - term.share;
        rest = next;
    }
    return rest + rounding;
}

/// By rising time, without shares of 0, and with terms of one time added up.
std::vector<RelaxationTerm> distinct_poles(std::vector<RelaxationTerm> terms) {
    std::sort(terms.begin(), terms.end(), [](const auto& one, const auto& other) {
        return one.tau != other.tau ? one.tau < other.tau : one.share < other.share;
    });
    std::vector<RelaxationTerm> poles;
    for (const RelaxationTerm& term : terms) {
        if (!poles.empty() && poles.back().tau == term.tau) {
            poles.back().share += term.share;
        } else if (term.share > 0) {
            poles.push_back(term);
        }
    }
    return poles;
}

struct SecularFunction {
    double long_term_share;
    std::vector<RelaxationTerm> poles;

    [[nodiscard]] double operator()(const RetardationTime& theta) const {
        double sum = long_term_share;
        for (const auto& [share, tau] : poles) {
            sum += share * (tau / theta.distance_to(tau));
        }
        return sum;
    }

    [[nodiscard]] double strength(const RetardationTime& theta) const {
        double sum = 0;
        for (const auto& [share, tau] : poles) {
            const double distance = theta.distance_to(tau);
            sum += share * (tau / distance) * (theta.value() / distance);
        }
        return 1 / sum;
    }

    /// The root between a pole and `pole + reach`. Positive doubles are ordered as their bits are,
    /// so bisecting the bits finds an offset of any size to its last digit in 63 steps.
    [[nodiscard]] RetardationTime root_beside(double pole, double reach) const {
        const auto at = [&](std::uint64_t bits) {
            return RetardationTime{pole, std::copysign(std::bit_cast<double>(bits), reach)};
        };
        std::uint64_t near = 0;
        auto far = std::bit_cast<std::uint64_t>(std::abs(reach));
        while (far - near > 1) {
            const std::uint64_t middle = near + (far - near) / 2;
            const bool is_short_of_root = ((*this)(at(middle)) < 0) == (reach > 0);
            (is_short_of_root ? near : far) = middle;
        }
        return at(far);
    }

    [[nodiscard]] RetardationTime root_above(std::size_t k) const {
        const double tau = poles[k].tau;
        if (k + 1 == poles.size()) {
            return root_beside(tau, std::numeric_limits<double>::max());
        }
        const double half_gap = (poles[k + 1].tau - tau) / 2;
        return (*this)({tau, half_gap}) >= 0 ? root_beside(tau, half_gap)
                                             : root_beside(poles[k + 1].tau, -half_gap);
    }
};

}  // namespace

std::vector<CreepTerm> to_creep_terms(std::vector<RelaxationTerm> terms) {
    for (const auto& [share, tau] : terms) {
        if (!(share >= 0)) {
            throw std::invalid_argument("a relaxation term's share must be 0 or above");
        }
        if (!(tau > 0 && std::isfinite(tau))) {
            throw std::invalid_argument("a relaxation term's time must be above 0 and finite");
        }
    }
    const double long_term = long_term_share(terms);
    if (!(long_term > 0)) {
        throw std::invalid_argument("the shares of relaxation terms must sum to less than 1");
    }

    const SecularFunction secular{long_term, distinct_poles(std::move(terms))};
    std::vector<CreepTerm> creep;
    for (std::size_t k = 0; k < secular.poles.size(); ++k) {
        const RetardationTime theta = secular.root_above(k);
        if (const double strength = secular.strength(theta); strength > 0) {  // It may underflow.
            creep.push_back({strength, theta.value()});
        }
    }
    return creep;
}

}  // namespace czsweep

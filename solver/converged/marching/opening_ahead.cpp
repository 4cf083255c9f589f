#include "converged/marching/opening_ahead.hpp"

#include <algorithm>
#include <cmath>

#include "converged/equations/creep_integral.hpp"
#include "converged/equations/profile.hpp"
#include "numerics/root.hpp"
#include "supervision.hpp"

namespace czsweep::converged {

OpeningAhead::OpeningAhead(const Zone& zone, const AcceptedSteps& accepted, Kind kind)
    : zone_(&zone),
      accepted_(&accepted),
      with_creep_(kind == Kind::present && accepted.scheme().creeps),
      at_tip_(opening(0)) {}

double OpeningAhead::span() const {
    return accepted_->last().span(zone_->y());
}

double OpeningAhead::opening(double advance) const {
    const Profile profile(*zone_, span() - advance, accepted_->scheme());
    const double creep =
        with_creep_ ? creep_at_cut(profile, *accepted_, accepted_->last(), zone_->y()).value : 0;
    return profile.opening(profile.span()) + creep;
}

double OpeningAhead::excess(double advance) const {
    return opening(advance) / at_tip_ - 1;
}

// Looks ever further ahead, for a stretch that is open too far and then for its end.
double OpeningAhead::jump(double barrier) const {
    const double whole = span();
    double open_at = 0;
    for (double advance = 1e-4 * std::min(whole, std::sqrt(whole));;) {
        const double here = excess(advance);
        if (std::isnan(here)) {
            throw RunFailure("the opening ahead of the crack could not be computed");
        }
        if (open_at > 0 && here <= 0) {
            return numerics::find_root([&](double z) { return excess(z); }, open_at, advance);
        }
        if (here < -barrier) {
            return 0;
        }
        open_at = here > 0 ? advance : 0;
        advance = std::min(1.3 * advance, (advance + whole) / 2);
    }
}

}  // namespace czsweep::converged
